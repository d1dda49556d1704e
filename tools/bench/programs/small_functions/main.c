#include <stdio.h>

static int getint(void) { int n; return scanf("%d", &n) == 1 ? n : 0; }
static void putint(int n) { printf("%d", n); }

#include "main.sy"
