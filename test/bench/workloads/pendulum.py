import math


def slope(angle: float, speed: float) -> tuple[float, float]:
    return speed, -math.sin(angle) - 0.01 * speed


def work() -> float:
    h, angle, speed = 1e-5, 2, 0
    for _ in range(4_000_000):
        a, b = slope(angle, speed)
        c, d = slope(angle + h * a, speed + h * b)
        angle += h * (a + c) / 2
        speed += h * (b + d) / 2
    return angle
