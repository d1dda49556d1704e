def main(n: int, rounds: int) -> None:
    count = 0
    for _ in range(rounds):
        prime = [True] * n
        for i in range(2, n):
            if prime[i]:
                count += 1
                for j in range(i * i, n, i):
                    prime[j] = False
    print(count)


main(*map(int, input().split()))
