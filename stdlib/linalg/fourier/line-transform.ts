import type { SignalKernels } from "../../compute/generated/signal.ts";
import type { Address, Workspace } from "../../compute/workspace.ts";
import { checkInterrupt } from "../../core/host.ts";

/** Where a transform works, and in which floats. */
export interface LineMemory {
  readonly workspace: Workspace<SignalKernels>;
  readonly type: "f32" | "f64";
  readonly valueBytes: number;
}

/** The discrete Fourier transform of several lines of one length at once. Sample k of them all is the k-th run. */
export interface LineTransform {
  /** Where to put the real parts. */
  readonly input: Address;
  /** How many bytes after the real parts the imaginary ones lie. */
  readonly imag: number;
  /** Transforms the input, which it spoils, and tells where the result is. */
  run(): Address;
}

/** A prime factor above this costs more as a butterfly than the whole line does by Bluestein's algorithm. */
const LARGEST_RADIX = 47;
/** Keeps the parts of a power-of-two line from competing for the same cache sets. */
const GAP_BYTES = 128;

export function lineTransform(memory: LineMemory, length: number, runBytes: number): LineTransform {
  const radices = radicesOf(length);
  if (!radices) return bluestein(memory, length, runBytes);
  const fft = new Stockham(memory, length, radices, runBytes);
  return { input: fft.input, imag: fft.imag, run: () => fft.forward(fft.input) };
}

/** The first length from `least` on that has no prime factor above 5. */
export function easyLengthFrom(least: number): number {
  let length = least;
  while (!radicesOf(length, 5)) length++;
  return length;
}

/** Factors of the length, or undefined where one would be too large. */
function radicesOf(length: number, largest: number = LARGEST_RADIX): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) radices.push(4);
  for (let radix = 2; radix <= largest; radix++) for (; rest % radix === 0; rest /= radix) radices.push(radix);
  return rest === 1 ? radices : undefined;
}

/** Mixed-radix passes back and forth between two buffers. */
class Stockham {
  readonly input: Address;
  readonly imag: number;
  private readonly spare: Address;
  private readonly roots: Address;

  constructor(
    private readonly memory: LineMemory,
    private readonly length: number,
    private readonly radices: readonly number[],
    private readonly runBytes: number,
  ) {
    this.imag = length * runBytes + GAP_BYTES;
    this.input = memory.workspace.claim(2 * this.imag);
    this.spare = memory.workspace.claim(2 * this.imag);
    this.roots = claimPhases(memory, length, (k) => (-2 * k) / length);
  }

  forward(lines: Address): Address {
    return this.passes(lines, 0, this.imag);
  }

  /** The inverse times the length: the same passes, with the real and imaginary parts swapped. */
  backward(lines: Address): Address {
    return this.passes(lines, this.imag, -this.imag);
  }

  private passes(lines: Address, real: number, imag: number): Address {
    const { valueBytes } = this.memory;
    const { kernels } = this.memory.workspace;
    let [source, target] = [lines, lines === this.input ? this.spare : this.input];
    let done = 1;
    for (const radix of this.radices) {
      checkInterrupt();
      const groups = this.length / done / radix;
      const [run, rootBytes] = [done * this.runBytes, done * 2 * valueBytes];
      kernels.fourierPass(valueBytes, radix, groups, run, this.roots, rootBytes, source + real, target + real, imag);
      [source, target] = [target, source];
      done *= radix;
    }
    return source;
  }
}

/** Bluestein's algorithm: a transform of any length is a convolution with a chirp, done at a longer, easy length. */
function bluestein(memory: LineMemory, length: number, runBytes: number): LineTransform {
  const padded = easyLengthFrom(2 * length - 1);
  const fft = new Stockham(memory, padded, radicesOf(padded) as number[], runBytes);
  const { input, imag } = fft;
  const chirp = claimPhases(memory, length, (k) => -((k * k) % (2 * length)) / length);
  const response = memory.workspace.claim(2 * padded * memory.valueBytes);

  function clearFrom(sample: number): void {
    for (const part of [input, input + imag])
      memory.workspace.view("u8").fill(0, part + sample * runBytes, part + imag);
  }

  function multiplied(lines: Address, factors: Address, count: number): Address {
    memory.workspace.kernels.modulate(memory.valueBytes, lines, imag, runBytes, factors, count);
    return lines;
  }

  /** The spectrum of the conjugate chirp, which runs both ways from sample 0, with the inverse's scale in it. */
  function tabulateResponse(): void {
    const { valueBytes } = memory;
    const values = memory.workspace.view(memory.type);
    clearFrom(0);
    for (let k = 1 - length; k < length; k++) {
      const [from, to] = [chirp / valueBytes + 2 * Math.abs(k), input + ((k + padded) % padded) * runBytes];
      values[to / valueBytes] = values[from];
      values[(to + imag) / valueBytes] = -values[from + 1];
    }
    const spectrum = fft.forward(input);
    for (let k = 0; k < padded; k++) {
      const [from, to] = [spectrum + k * runBytes, response / valueBytes + 2 * k];
      values[to] = values[from / valueBytes] / padded;
      values[to + 1] = values[(from + imag) / valueBytes] / padded;
    }
  }

  function run(): Address {
    clearFrom(length);
    const spectrum = fft.forward(multiplied(input, chirp, length));
    return multiplied(fft.backward(multiplied(spectrum, response, padded)), chirp, length);
  }

  tabulateResponse();
  return { input, imag, run };
}

/** A table of exp(iπ · halfTurns(k)). */
function claimPhases(memory: LineMemory, count: number, halfTurns: (k: number) => number): Address {
  const address = memory.workspace.claim(2 * count * memory.valueBytes);
  const table = memory.workspace.view(memory.type).subarray(address / memory.valueBytes);
  for (let k = 0; k < count; k++) {
    checkInterrupt();
    const angle = halfTurns(k);
    // Quarter turns are exact, so that simple spectra have true zeros.
    table[2 * k] = Number.isInteger(angle + 0.5) ? 0 : Math.cos(Math.PI * angle);
    table[2 * k + 1] = Number.isInteger(angle) ? 0 : Math.sin(Math.PI * angle);
  }
  return address;
}
