import sys

count = int(sys.stdin.readline())
total = 0.0
for _ in range(count):
    total += float(sys.stdin.readline())
print(total)
