def safe(columns: list[int], row: int, column: int) -> bool:
    for earlier in range(row):
        apart = columns[earlier] - column
        if apart == 0 or apart == row - earlier or apart == earlier - row:
            return False
    return True


def solutions(columns: list[int], n: int, row: int) -> int:
    if row == n:
        return 1
    count = 0
    for column in range(n):
        if safe(columns, row, column):
            columns[row] = column
            count += solutions(columns, n, row + 1)
    return count


size = int(input())
print(solutions([0] * size, size, 0))
