#include <stdio.h>
#include <stdlib.h>

typedef struct { int found, left; } Outer;

static void take(Outer *outer, int most);

static void attempt(Outer *outer, int part) {
  outer->left -= part;
  take(outer, part);
  outer->left += part;
}

static void take(Outer *outer, int most) {
  if (outer->left == 0) { outer->found++; return; }
  for (; most > 0; most--)
    if (most <= outer->left) attempt(outer, most);
}

int main(void) {
  int n;
  if (scanf("%d", &n) != 1) return 1;
  Outer outer = {0, n};
  take(&outer, n);
  printf("%d\n", outer.found);
}
