#include <stdio.h>
#include <stdlib.h>

static long steps(long n, long taken) {
  if (n == 1) return taken;
  if (n % 2 == 0) return steps(n / 2, taken + 1);
  return steps(3 * n + 1, taken + 1);
}

int main(void) {
  long n, total = 0;
  if (scanf("%ld", &n) != 1) return 1;
  for (; n > 0; n--) total += steps(n, 0);
  printf("%ld\n", total);
}
