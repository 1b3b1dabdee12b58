import numpy as np


def work() -> float:
    moons = [{"place": np.array([r, 0.0, 0.0]), "speed": np.array([0, 1 / r**0.5, 0.1])} for r in (1, 2, 3, 4)]
    field, dt = np.array([0, 0, 0.01]), 0.001
    for _ in range(5000):
        for moon in moons:
            distance = np.linalg.norm(moon["place"])
            moon["speed"] += (np.cross(moon["speed"], field) - moon["place"] / distance**3) * dt
            moon["place"] += moon["speed"] * dt
    return moons[0]["place"][0]
