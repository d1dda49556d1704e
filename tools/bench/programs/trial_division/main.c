#include <stdio.h>
#include <stdlib.h>

static int is_prime(long n) {
  for (long d = 2; d * d <= n; d++)
    if (n / d * d == n) return 0;
  return 1;
}

int main(void) {
  long n, count = 0;
  if (scanf("%ld", &n) != 1) return 1;
  for (; n > 1; n--) count += is_prime(n);
  printf("%ld\n", count);
}
