#include <stdio.h>

static long a[20000000];

static void quicksort(long low, long high) {
    if (low >= high) return;
    long pivot = a[(low + high) / 2], i = low, j = high;
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) {
            long held = a[i];
            a[i++] = a[j];
            a[j--] = held;
        }
    }
    quicksort(low, j);
    quicksort(i, high);
}

int main(void) {
    long n, state = 1, check = 0;
    if (scanf("%ld", &n) != 1) return 1;
    for (long i = 0; i < n; i++) a[i] = state = state * 48271 % 2147483647;
    quicksort(0, n - 1);
    for (long i = 0; i < n; i++) check = (check * 31 + a[i]) % 1000000007;
    printf("%ld\n", check);
}
