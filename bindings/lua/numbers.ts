// Lua's integers wrap around, and its floats print as `3.0`. This decides which a host number becomes.

/** The product of two such integers still fits in 64 bits. */
const LARGEST_INTEGER = 2 ** 31;

const COUNTING =
  /^(rows|cols|length|width|height|size|shape|dimensions|rank|iterations|pages|bitsPerSample|argmin|argmax|inliers|findPeaks|permutation|binOf|indexOf|(first|last)(Row|Col)|count|index|indices|id)$|[a-z](Count|Index|Indices|Id)$/;

const known: Map<string, boolean> = new Map();

/**
 * Whether the whole numbers of a member are integers. What a map declares is a float, as the library's elements are,
 * unless its name says that it counts. Data without a declaration is taken as it would be written in Lua.
 */
export function holdsIntegers(member: string | undefined): boolean {
  if (member === undefined) return true;
  let counts = known.get(member);
  if (counts === undefined) {
    counts = isCounting(member);
    known.set(member, counts);
  }
  return counts;
}

/** The same for a field of a declared value, whose names may be any data. */
export function isCounting(name: string): boolean {
  return COUNTING.test(name);
}

export function isSmallInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) <= LARGEST_INTEGER && !Object.is(value, -0);
}
