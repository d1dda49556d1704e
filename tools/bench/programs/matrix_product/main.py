def main(n: int) -> None:
    a = [[(i + j) % 7 / 4 for j in range(n)] for i in range(n)]
    b = [[(i * j) % 5 / 2 for j in range(n)] for i in range(n)]
    c = [[0.0] * n for _ in range(n)]
    for i in range(n):
        for j in range(n):
            total = 0.0
            for k in range(n):
                total += a[i][k] * b[k][j]
            c[i][j] = total
    print(sum(c[i][n - 1 - i] for i in range(n)))


main(int(input()))
