def work() -> float:
    longest, records = 0, []
    for first in range(1, 200_000):
        n, steps = first, 0
        while n != 1:
            n, steps = n // 2 if n % 2 == 0 else 3 * n + 1, steps + 1
        longest = max(longest, steps)
        if first % 1000 == 0:
            records.append(f"{first}: {longest}")
    return longest + len(records)
