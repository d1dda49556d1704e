import numpy

values = numpy.arange(10_000_000) * 7919 % 1000003 / 8
for _ in range(int(input())):
    print(values.sum(), values.mean(), numpy.median(values))
