// A set of distinct ranks is a bit for each, in 64-bit words.

/** Adds or removes the ranks of a column, and tells how many of them are below `pivot`. */
function toggleColumn(top: usize, cols: i32, side: i32, members: usize, pivot: i32): i32 {
  let below = 0;
  for (let at = top; at < top + 4 * side * cols; at += 4 * cols) {
    const rank = load<i32>(at);
    const word = members + 8 * (rank >> 6);
    store<u64>(word, load<u64>(word) ^ ((<u64>1) << rank));
    below += <i32>(rank < pivot);
  }
  return below;
}

function countIn(members: usize, word: i32): i32 {
  return <i32>popcnt(load<u64>(members + 8 * word));
}

function holdsAnyFrom(members: usize, first: i32, rankCount: i32): bool {
  if (load<u64>(members + 8 * (first >> 6)) >> first) return true;
  for (let word = (first >> 6) + 1; 64 * word < rankCount; word++) if (countIn(members, word)) return true;
  return false;
}

/**
 * Slides a square window along `side` rows of `cols` ranks, and writes each window's middle rank, or `firstNaN` where
 * it holds that rank or a higher one. The search starts at the word where the last one ended.
 */
export function middleRanks(
  ranks: usize,
  cols: i32,
  side: i32,
  members: usize,
  rankCount: i32,
  firstNaN: i32,
  target: usize,
): void {
  memory.fill(members, 0, 8 * ((rankCount >> 6) + 1));
  const middle = (side * side) >> 1;
  let word = 0;
  let below = 0;
  for (let x = 0; x < side - 1; x++) toggleColumn(ranks + 4 * x, cols, side, members, 0);
  for (let x = 0; x + side <= cols; x++) {
    below += toggleColumn(ranks + 4 * (x + side - 1), cols, side, members, 64 * word);
    while (below > middle) below -= countIn(members, --word);
    while (below + countIn(members, word) <= middle) below += countIn(members, word++);
    let bits = load<u64>(members + 8 * word);
    for (let passed = below; passed < middle; passed++) bits &= bits - 1;
    store<i32>(target + 4 * x, holdsAnyFrom(members, firstNaN, rankCount) ? firstNaN : 64 * word + <i32>ctz(bits));
    below -= toggleColumn(ranks + 4 * x, cols, side, members, 64 * word);
  }
}
