from math import sqrt


class Body:
    def __init__(self, i: int) -> None:
        self.x, self.y, self.z = float(i), float(i * i % 7), float(i % 3)
        self.vx = self.vy = self.vz = 0.0
        self.mass = i + 1.0


def advance(bodies: list[Body], dt: float) -> None:
    for i, a in enumerate(bodies):
        for b in bodies[i + 1 :]:
            dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
            squared = dx * dx + dy * dy + dz * dz + 0.01
            pull = dt / (squared * sqrt(squared))
            a.vx -= dx * b.mass * pull
            a.vy -= dy * b.mass * pull
            a.vz -= dz * b.mass * pull
            b.vx += dx * a.mass * pull
            b.vy += dy * a.mass * pull
            b.vz += dz * a.mass * pull
    for a in bodies:
        a.x += dt * a.vx
        a.y += dt * a.vy
        a.z += dt * a.vz


def main(count: int, steps: int) -> None:
    bodies = [Body(i) for i in range(count)]
    for _ in range(steps):
        advance(bodies, 0.001)
    print(bodies[0].x, bodies[0].y, bodies[0].z)


main(*map(int, input().split()))
