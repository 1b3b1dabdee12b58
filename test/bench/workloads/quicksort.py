def sort(items: list[float], low: int, high: int) -> None:
    if low >= high:
        return
    pivot, i, j = items[(low + high) >> 1], low, high
    while i <= j:
        while items[i] < pivot:
            i += 1
        while items[j] > pivot:
            j -= 1
        if i <= j:
            items[i], items[j] = items[j], items[i]
            i, j = i + 1, j - 1
    sort(items, low, j)
    sort(items, i, high)


def work() -> float:
    items, seed = [], 1
    for _ in range(1_000_000):
        seed = seed * 16807 % 2147483647
        items.append(seed / 2147483647)
    sort(items, 0, len(items) - 1)
    return items[250_000]
