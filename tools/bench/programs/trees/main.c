#include <stdio.h>
#include <stdlib.h>

typedef struct Tree { struct Tree *left, *right; } Tree;

static Tree *grown(int depth) {
  Tree *tree = malloc(sizeof *tree);
  tree->left = depth ? grown(depth - 1) : NULL;
  tree->right = depth ? grown(depth - 1) : NULL;
  return tree;
}

static int size(Tree *tree) { return tree->left ? 1 + size(tree->left) + size(tree->right) : 1; }

static void fell(Tree *tree) {
  if (tree->left) { fell(tree->left); fell(tree->right); }
  free(tree);
}

int main(void) {
  int n, total = 0;
  if (scanf("%d", &n) != 1) return 1;
  Tree *kept = grown(16);
  for (; n > 0; n--) {
    Tree *tree = grown(14);
    total += size(tree);
    fell(tree);
  }
  printf("%d\n", total + size(kept));
}
