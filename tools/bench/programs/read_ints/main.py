import sys

count = int(sys.stdin.readline())
total = 0
for _ in range(count):
    total += int(sys.stdin.readline())
print(total)
