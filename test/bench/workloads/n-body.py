import math


class Body:
    def __init__(self, i: int) -> None:
        self.x, self.y, self.z, self.mass = math.cos(i), math.sin(2 * i), i / 32, 1 + i % 3
        self.vx = self.vy = self.vz = 0.0


def work() -> float:
    bodies, dt = [Body(i) for i in range(32)], 1e-5
    for _ in range(10_000):
        for i, a in enumerate(bodies):
            for b in bodies[i + 1 :]:
                dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
                square = dx * dx + dy * dy + dz * dz + 0.1
                pull = dt / (square * math.sqrt(square))
                a.vx -= dx * b.mass * pull
                a.vy -= dy * b.mass * pull
                a.vz -= dz * b.mass * pull
                b.vx += dx * a.mass * pull
                b.vy += dy * a.mass * pull
                b.vz += dz * a.mass * pull
        for body in bodies:
            body.x += dt * body.vx
            body.y += dt * body.vy
            body.z += dt * body.vz
    return bodies[0].x
