#include <stdio.h>
#include <stdlib.h>

typedef struct Term { int (*value)(struct Term *, int); struct Term *a, *b; } Term;

static int unknown(Term *term, int x) { return x; }
static int seven(Term *term, int x) { return 7; }
static int sum(Term *t, int x) { return t->a->value(t->a, x) + t->b->value(t->b, x); }
static int product(Term *t, int x) { return t->a->value(t->a, x) * t->b->value(t->b, x) % 1009; }

static int larger(Term *t, int x) {
  int left = t->a->value(t->a, x), right = t->b->value(t->b, x);
  return left > right ? left : right;
}

static int seed = 1;

static Term *grown(int depth) {
  Term *term = malloc(sizeof *term);
  seed = seed * 75 % 65537;
  if (depth == 0) {
    term->value = seed % 3 == 0 ? seven : unknown;
    return term;
  }
  term->value = seed % 3 == 0 ? sum : seed % 3 == 1 ? product : larger;
  term->a = grown(depth - 1);
  term->b = grown(depth - 1);
  return term;
}

int main(void) {
  int n, total = 0;
  if (scanf("%d", &n) != 1) return 1;
  Term *formula = grown(7);
  for (; n > 0; n--) total = (total + formula->value(formula, n % 100)) % 1000003;
  printf("%d\n", total);
}
