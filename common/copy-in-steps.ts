/** Memory that is written for the first time can take milliseconds for each megabyte. */
const STEP_LENGTH = 2 ** 18;

interface Source extends ArrayLike<number> {
  subarray(start: number, end: number): ArrayLike<number>;
}

/** As `target.set(source, offset)` for arrays that do not overlap, with a `poll` between the steps of a long copy. */
export function copyInSteps(target: Pick<Float64Array, "set">, source: Source, offset: number, poll: () => void): void {
  const isShort = source.length <= STEP_LENGTH;
  for (let at = 0; at < source.length; at += STEP_LENGTH) {
    if (at > 0) poll();
    target.set(isShort ? source : source.subarray(at, at + STEP_LENGTH), offset + at);
  }
}
