// The limits of source, which docs/sandbox.md states.

/** Brackets, blocks, functions, types and prefix operators inside each other. The engine's own stack sets this. */
export const DEEPEST_NESTING = 2000;
/** The levels of the syntax tree, where each term of a sum and each link of `a.b().c` is one. */
export const TALLEST_TREE = 10_000;
/** Compiling takes about 1.5 KB for each token. */
const TOKENS = { always: 120_000, perMb: 1500 };

export function mostTokensFor(memoryMb: number): number {
  return TOKENS.always + Math.floor(TOKENS.perMb * memoryMb);
}

/** No `SyntaxError`, since the parser takes one of those as a reason to try another reading. */
export class LimitError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export function tooDeep(offset: number): LimitError {
  return new LimitError(`The code is nested too deeply: the limit is ${grouped(DEEPEST_NESTING)} levels`, offset);
}

export function tooTall(offset: number): LimitError {
  const limit = `the limit is ${grouped(TALLEST_TREE)} operators, calls or members in a chain`;
  return new LimitError(`The code is nested too deeply: ${limit}. Split the expression`, offset);
}

export function tooLong(mostTokens: number, offset: number): LimitError {
  const advice = "Split it into files, read its data from a file, or raise the memory limit";
  return new LimitError(`The code is too long: the limit is ${grouped(mostTokens)} tokens. ${advice}`, offset);
}

function grouped(count: number): string {
  return count.toLocaleString("en");
}
