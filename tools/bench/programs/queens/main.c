#include <stdbool.h>
#include <stdio.h>

static long n, columns[16];

static bool safe(long row, long column) {
    for (long earlier = 0; earlier < row; earlier++) {
        long apart = columns[earlier] - column;
        if (apart == 0 || apart == row - earlier || apart == earlier - row) return false;
    }
    return true;
}

static long solutions(long row) {
    if (row == n) return 1;
    long count = 0;
    for (long column = 0; column < n; column++)
        if (safe(row, column)) {
            columns[row] = column;
            count += solutions(row + 1);
        }
    return count;
}

int main(void) {
    if (scanf("%ld", &n) != 1) return 1;
    printf("%ld\n", solutions(0));
}
