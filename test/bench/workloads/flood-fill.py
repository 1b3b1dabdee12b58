import numpy as np

ys, xs = np.indices((600, 800))
picture = np.uint8(np.where((xs * xs + ys * 31) % 97 < 70, 255, 0))


def work() -> float:
    (height, width), regions = picture.shape, 0
    for row in range(height):
        for col in range(width):
            if picture[row, col] == 0:
                continue
            regions += 1
            picture[row, col] = 0
            stack = [(row, col)]
            while stack:
                y, x = stack.pop()
                for dy, dx in ((0, 1), (1, 0), (0, -1), (-1, 0)):
                    if 0 <= y + dy < height and 0 <= x + dx < width and picture[y + dy, x + dx] != 0:
                        picture[y + dy, x + dx] = 0
                        stack.append((y + dy, x + dx))
    return regions
