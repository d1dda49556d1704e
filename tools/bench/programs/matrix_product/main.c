#include <stdio.h>

static double a[1500][1500], b[1500][1500], c[1500][1500];

int main(void) {
    long n;
    if (scanf("%ld", &n) != 1) return 1;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            a[i][j] = (i + j) % 7 / 4.0;
            b[i][j] = (i * j) % 5 / 2.0;
        }
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            double total = 0;
            for (long k = 0; k < n; k++) total += a[i][k] * b[k][j];
            c[i][j] = total;
        }
    double total = 0;
    for (long i = 0; i < n; i++) total += c[i][n - 1 - i];
    printf("%.17g\n", total);
}
