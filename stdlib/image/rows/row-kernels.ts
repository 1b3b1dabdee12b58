/** A byte offset in Wasm memory. */
export type Address = number;

/** The exports of `simd/assembly/image`, where they are described. `size` is the bytes of one value. */
// biome-ignore format: one line for each kernel
export interface RowKernels {
  unpack(size: number, type: number, source: Address, stride: number, count: number, target: Address): void;
  pack(size: number, type: number, source: Address, count: number, target: Address, stride: number): void;
  mapRange(size: number, row: Address, bytes: number, from: number, fromSpan: number, to: number, toSpan: number): void;
  weightedSum(size: number, rows: Address, weights: Address, count: number, pairs: number, divisor: number, target: Address, start: number, end: number): void;
  gather(size: number, source: Address, offsets: Address, weights: Address, taps: number, target: Address, bytes: number): void;
  weigh(size: number, row: Address, weights: Address, bytes: number): void;
  unweigh(size: number, row: Address, weights: Address, gain: number, bytes: number): void;
  hypot(size: number, row: Address, other: Address, bytes: number): void;
  mark(size: number, row: Address, levels: Address, offset: number, invert: boolean, bytes: number): void;
  extremum(size: number, rows: Address, count: number, isGreatest: boolean, target: Address, start: number, end: number): void;
  median(size: number, rows: Address, count: number, network: Address, steps: number, cells: Address, target: Address, start: number, end: number): void;
  middleRanks(ranks: Address, cols: number, side: number, members: Address, rankCount: number, firstNaN: number, target: Address): void;
  gradient(size: number, above: Address, middle: Address, below: Address, magnitude: Address, dx: Address, dy: Address, bytes: number): void;
  suppress(size: number, above: Address, middle: Address, below: Address, dx: Address, dy: Address, low: number, high: number, target: Address, bytes: number): void;
  fourierPass(size: number, radix: number, groups: number, run: number, roots: Address, rootBytes: number, source: Address, target: Address, imag: number): void;
  modulate(size: number, lines: Address, imag: number, run: number, factors: Address, count: number): void;
}
