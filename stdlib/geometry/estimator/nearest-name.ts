/** The name that the fewest edits turn `name` into, ignoring case. */
export function nearestName(name: string, names: readonly string[]): string {
  const distances = names.map((other) => editDistance(name.slice(0, 64).toLowerCase(), other.toLowerCase()));
  return names[distances.indexOf(Math.min(...distances))];
}

/** Levenshtein's distance, one row of the table at a time. */
function editDistance(first: string, second: string): number {
  let above = Array.from({ length: second.length + 1 }, (_, column) => column);
  for (let i = 0; i < first.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < second.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (first[i] === second[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[second.length];
}
