#include <stdio.h>
#include <stdlib.h>

typedef struct Node { int key, count; struct Node *less, *more; } Node;

static Node *leaf(int key) {
  Node *node = malloc(sizeof *node);
  *node = (Node){key, 0, NULL, NULL};
  return node;
}

static int counted(Node *node, int key) {
  while (node->key != key) {
    if (key < node->key) {
      if (!node->less) node->less = leaf(key);
      node = node->less;
    } else {
      if (!node->more) node->more = leaf(key);
      node = node->more;
    }
  }
  return ++node->count;
}

int main(void) {
  int n, key = 1, total = 0;
  if (scanf("%d", &n) != 1) return 1;
  Node *root = leaf(32768);
  for (; n > 0; n--) {
    key = key * 75 % 65537;
    total = (total + counted(root, key)) % 1000003;
  }
  printf("%d\n", total);
}
