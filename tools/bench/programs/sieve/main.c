#include <stdbool.h>
#include <stdio.h>

static bool prime[2000000];

int main(void) {
    long n, rounds, count = 0;
    if (scanf("%ld %ld", &n, &rounds) != 2) return 1;
    for (; rounds > 0; rounds--) {
        for (long i = 0; i < n; i++) prime[i] = true;
        for (long i = 2; i < n; i++)
            if (prime[i]) {
                count++;
                for (long j = i * i; j < n; j += i) prime[j] = false;
            }
    }
    printf("%ld\n", count);
}
