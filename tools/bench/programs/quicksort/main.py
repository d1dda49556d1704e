def quicksort(a: list[int], low: int, high: int) -> None:
    if low >= high:
        return
    pivot, i, j = a[(low + high) // 2], low, high
    while i <= j:
        while a[i] < pivot:
            i += 1
        while a[j] > pivot:
            j -= 1
        if i <= j:
            a[i], a[j] = a[j], a[i]
            i += 1
            j -= 1
    quicksort(a, low, j)
    quicksort(a, i, high)


def main(n: int) -> None:
    a, state, check = [], 1, 0
    for _ in range(n):
        state = state * 48271 % 2147483647
        a.append(state)
    quicksort(a, 0, n - 1)
    for value in a:
        check = (check * 31 + value) % 1000000007
    print(check)


main(int(input()))
