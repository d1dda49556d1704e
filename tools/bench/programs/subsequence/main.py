def main(n: int, rounds: int) -> None:
    a, b, state, total = [0] * n, [0] * n, 0, 0
    for i in range(n):
        a[i] = state = (state * 5 + i) % 23
        b[i] = state = (state * 5 + i) % 23
    table = [[0] * (n + 1) for _ in range(n + 1)]
    for _ in range(rounds):
        for i in range(n):
            for j in range(n):
                if a[i] == b[j]:
                    table[i + 1][j + 1] = table[i][j] + 1
                elif table[i][j + 1] > table[i + 1][j]:
                    table[i + 1][j + 1] = table[i][j + 1]
                else:
                    table[i + 1][j + 1] = table[i + 1][j]
        total += table[n][n]
    print(total)


main(*map(int, input().split()))
