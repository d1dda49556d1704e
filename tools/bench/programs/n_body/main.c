#include <math.h>
#include <stdio.h>

static double x[100], y[100], z[100], vx[100], vy[100], vz[100], mass[100];
static long bodies;

static void advance(double dt) {
    for (long i = 0; i < bodies; i++)
        for (long j = i + 1; j < bodies; j++) {
            double dx = x[i] - x[j], dy = y[i] - y[j], dz = z[i] - z[j];
            double squared = dx * dx + dy * dy + dz * dz + 0.01;
            double pull = dt / (squared * sqrt(squared));
            vx[i] -= dx * mass[j] * pull;
            vy[i] -= dy * mass[j] * pull;
            vz[i] -= dz * mass[j] * pull;
            vx[j] += dx * mass[i] * pull;
            vy[j] += dy * mass[i] * pull;
            vz[j] += dz * mass[i] * pull;
        }
    for (long i = 0; i < bodies; i++) {
        x[i] += dt * vx[i];
        y[i] += dt * vy[i];
        z[i] += dt * vz[i];
    }
}

int main(void) {
    long steps;
    if (scanf("%ld %ld", &bodies, &steps) != 2) return 1;
    for (long i = 0; i < bodies; i++) {
        x[i] = i;
        y[i] = i * i % 7;
        z[i] = i % 3;
        mass[i] = i + 1;
    }
    for (long i = 0; i < steps; i++) advance(0.001);
    printf("%.17g %.17g %.17g\n", x[0], y[0], z[0]);
}
