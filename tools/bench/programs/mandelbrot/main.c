#include <stdio.h>

static long escape(double cx, double cy) {
    double x = 0, y = 0;
    long steps = 0;
    while (steps < 200 && x * x + y * y <= 4.0) {
        double next = x * x - y * y + cx;
        y = 2.0 * x * y + cy;
        x = next;
        steps++;
    }
    return steps;
}

int main(void) {
    long n, total = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long row = 0; row < n; row++)
        for (long column = 0; column < n; column++)
            total += escape(3.0 * column / n - 2.0, 3.0 * row / n - 1.5);
    printf("%ld\n", total);
}
