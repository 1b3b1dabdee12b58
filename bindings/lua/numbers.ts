// Lua's integers wrap around, and its floats print as `3.0`. This decides which a whole number of the host's becomes.
import { ITERATOR } from "../glue/map.ts";

/** The product of two such integers still fits in 64 bits. */
const LARGEST_INTEGER = 2 ** 31;

/** The library's members and fields that count or index. All else that it gives is a measure. */
const COUNTING: ReadonlySet<string> = new Set(
  `rows cols length width height size shape dimensions components channelCount bitsPerSample pages orientation version
  row col first last firstRow lastRow firstCol lastCol lower upper indices indexOf argmin argmax findPeaks permutation
  count rank iterations degreesOfFreedom inliers lostCount bins binOf insert image features descriptorLength branching
  depth effectiveDepth words wordCount wordOf wordsUnder stopWords node nodeCount nodeOf ancestorsOf`.split(/\s+/),
);
const GIVING_ROWS = ["row", "argument", ITERATOR];

/** `member` is a name of the library's. Other numbers are taken as they would be written in Lua. */
export function holdsIntegers(member: string | undefined): boolean {
  return member === undefined || COUNTING.has(member);
}

/** The fields of a table's rows have the user's names, which say nothing. */
export function fieldHoldsIntegers(member: string | undefined, field: string): boolean {
  return member === undefined || (COUNTING.has(field) && !GIVING_ROWS.includes(member));
}

export function isSmallInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) <= LARGEST_INTEGER && !Object.is(value, -0);
}
