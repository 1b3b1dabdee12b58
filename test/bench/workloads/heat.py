import numpy as np


def diffuse(u: np.ndarray) -> np.ndarray:
    following = u.copy()
    for y in range(1, u.shape[0] - 1):
        for x in range(1, u.shape[1] - 1):
            following[y, x] = (u[y - 1, x] + u[y + 1, x] + u[y, x - 1] + u[y, x + 1]) / 4
    return following


def work() -> float:
    plate = np.zeros((120, 160))
    plate[0] = 100
    for _ in range(100):
        plate = diffuse(plate)
    return plate.sum()
