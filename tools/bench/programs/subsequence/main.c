#include <stdio.h>

static long a[2000], b[2000], table[2001][2001];

int main(void) {
    long n, rounds, total = 0, state = 0;
    if (scanf("%ld %ld", &n, &rounds) != 2) return 1;
    for (long i = 0; i < n; i++) {
        a[i] = state = (state * 5 + i) % 23;
        b[i] = state = (state * 5 + i) % 23;
    }
    for (; rounds > 0; rounds--) {
        for (long i = 0; i < n; i++)
            for (long j = 0; j < n; j++) {
                if (a[i] == b[j]) table[i + 1][j + 1] = table[i][j] + 1;
                else if (table[i][j + 1] > table[i + 1][j]) table[i + 1][j + 1] = table[i][j + 1];
                else table[i + 1][j + 1] = table[i + 1][j];
            }
        total += table[n][n];
    }
    printf("%ld\n", total);
}
