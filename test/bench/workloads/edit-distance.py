a, b = [i * i % 7 for i in range(2000)], [i * 3 % 5 for i in range(2000)]


def work() -> float:
    table = [list(range(len(b) + 1))]
    for i in range(1, len(a) + 1):
        table.append([i])
        for j in range(1, len(b) + 1):
            table[i].append(min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (a[i - 1] != b[j - 1])))
    return table[-1][-1]
