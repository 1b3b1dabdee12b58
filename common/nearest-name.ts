const LONGEST_NAME_COMPARED = 64;

/** The candidate that `name` is most likely a slip for, if any is close: by edit distance, ignoring case. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.slice(0, LONGEST_NAME_COMPARED).toLowerCase();
  let best: { name: string; distance: number } | undefined;
  for (const candidate of candidates) {
    const meant = candidate.toLowerCase();
    const distance = editDistance(typed, meant);
    const isPrefix = typed.length > 2 && meant.length > 2 && (meant.startsWith(typed) || typed.startsWith(meant));
    const isClose = isPrefix || distance <= Math.min(3, Math.ceil(typed.length / 3), typed.length - 1);
    if (isClose && (!best || distance < best.distance)) best = { name: candidate, distance };
  }
  return best?.name;
}

/** The optimal string alignment distance, in which swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        replace,
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        isSwap ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}
