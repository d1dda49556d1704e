def escape(cx: float, cy: float) -> int:
    x, y, steps = 0.0, 0.0, 0
    while steps < 200 and x * x + y * y <= 4.0:
        x, y = x * x - y * y + cx, 2.0 * x * y + cy
        steps += 1
    return steps


def main(n: int) -> None:
    total = 0
    for row in range(n):
        for column in range(n):
            total += escape(3.0 * column / n - 2.0, 3.0 * row / n - 1.5)
    print(total)


main(int(input()))
