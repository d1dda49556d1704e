import numpy

i, j = numpy.ogrid[:1000, :1000]
a, b = (i + j) % 7 / 4, (i * j) % 5 / 2
for _ in range(int(input())):
    c = a @ b
print(c[1, 2], c[999, 998])
