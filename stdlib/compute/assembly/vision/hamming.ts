function differingBits(a: usize, b: usize): v128 {
  return i8x16.popcnt(v128.xor(v128.load(a), v128.load(b)));
}

/** Four partial sums of the Hamming distance between two descriptors, whose length is a multiple of 32 bytes. */
function partialDistance(a: usize, b: usize, bytes: usize): v128 {
  let sums = i16x8.splat(0);
  for (let at: usize = 0; at < bytes; at += 32) {
    const counts = i8x16.add(differingBits(a + at, b + at), differingBits(a + at + 16, b + at + 16));
    sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(counts));
  }
  return i32x4.extadd_pairwise_i16x8_u(sums);
}

/** The sums of neighbouring lanes of `a`, then of `b`. */
function addPairs(a: v128, b: v128): v128 {
  return i32x4.add(v128.shuffle<i32>(a, b, 0, 2, 4, 6), v128.shuffle<i32>(a, b, 1, 3, 5, 7));
}

/**
 * Writes the distances from `query` to `count` candidates, a multiple of four.
 * `leastSoFar` holds each candidate's least distance to any query, and `nearestQuery` the index of that query.
 */
export function hammingDistances(
  query: usize,
  queryIndex: i32,
  candidates: usize,
  count: i32,
  bytes: usize,
  distances: usize,
  leastSoFar: usize,
  nearestQuery: usize,
): void {
  const index = i32x4.splat(queryIndex);
  for (let at: usize = 0; at < <usize>count * 4; at += 16, candidates += 4 * bytes) {
    const first = addPairs(
      partialDistance(query, candidates, bytes),
      partialDistance(query, candidates + bytes, bytes),
    );
    const third = partialDistance(query, candidates + 2 * bytes, bytes);
    const four = addPairs(first, addPairs(third, partialDistance(query, candidates + 3 * bytes, bytes)));
    v128.store(distances + at, four);
    const least = v128.load(leastSoFar + at);
    v128.store(nearestQuery + at, v128.bitselect(index, v128.load(nearestQuery + at), i32x4.lt_s(four, least)));
    v128.store(leastSoFar + at, i32x4.min_s(four, least));
  }
}

/** The first index from `start` at which a distance is below `limit`, or else `count`. Reads three values too far. */
export function findBelow(distances: usize, start: i32, count: i32, limit: i32): i32 {
  const limits = i32x4.splat(limit);
  for (let index = start; index < count; index += 4) {
    const hits = i32x4.bitmask(i32x4.lt_s(v128.load(distances + <usize>index * 4), limits));
    if (hits !== 0) return min(index + ctz(hits), count);
  }
  return count;
}
