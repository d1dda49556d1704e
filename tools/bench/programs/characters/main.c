#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int matches(const char *text, int size, const char *word, int length) {
  int found = 0;
  for (int start = 0; start + length <= size; start++) {
    int k = 0;
    while (k < length && text[start + k] == word[k]) k++;
    found += k == length;
  }
  return found;
}

static char *joined(const char *a, const char *b) {
  return strcat(strcpy(malloc(strlen(a) + strlen(b) + 1), a), b);
}

int main(void) {
  int n, total = 0;
  if (scanf("%d", &n) != 1) return 1;
  char *text = "a", *before = "b";
  while (strlen(text) < 10000) {
    char *longer = joined(text, before);
    before = text;
    text = longer;
  }
  int size = strlen(text);
  for (; n > 0; n--) {
    char *word = strndup(text + n % 5000, 12);
    total = (total + matches(text, size, word, strlen(word))) % 1000003;
    free(word);
  }
  printf("%d\n", total);
}
