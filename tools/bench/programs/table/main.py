import csv
import statistics
import sys

reader = csv.reader(sys.stdin)
header = next(reader)
x, y = header.index("hours"), header.index("score")
rows, hours, scores = 0, [], []
for row in reader:
    rows += 1
    if row[x] and row[y]:
        hours.append(float(row[x]))
        scores.append(float(row[y]))
slope, intercept = statistics.linear_regression(hours, scores)
print(rows, round(intercept, 6), round(slope, 6))
