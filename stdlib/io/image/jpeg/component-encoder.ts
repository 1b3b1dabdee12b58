// From pixels to the Huffman-coded blocks of one component, for one row of MCUs at a time.

import { codecsSimd } from "../../../compute/generated/codecs.ts";
import { allocate } from "../../../core/host.ts";
import { SLACK } from "../codec/codec.ts";
import type { BitWriter } from "./bit-writer.ts";
import { forEachCode } from "./huffman-table.ts";
import { AC_CODES, DC_CODES, type HuffmanCode, ZIGZAG } from "./standard-tables.ts";

const END_OF_BLOCK = 0x00;
const SIXTEEN_ZEROS = 0xf0;

/** A component's samples are a weighted sum of the channels, with an offset that centres them on 0. */
export interface Mixture {
  readonly weights: readonly number[];
  readonly offset: number;
}

export class ComponentEncoder {
  private readonly width: number;
  private readonly coefficients: Int16Array;
  private readonly basis: Float32Array = dctBasis();
  private readonly scales: Float32Array = new Float32Array(64);
  private readonly dcCodes: Uint32Array;
  private readonly acCodes: Uint32Array;
  private previousDc: number = 0;

  /** It has `sampling` × `sampling` blocks in each MCU. `table` is 0 for luma and 1 for chroma. */
  constructor(
    private readonly mixture: Mixture,
    readonly sampling: number,
    readonly table: number,
    steps: readonly number[],
    mcuColumns: number,
  ) {
    this.width = 8 * sampling * mcuColumns;
    this.coefficients = allocate(Int16Array, 8 * sampling * this.width);
    for (const [k, step] of steps.entries()) this.scales[ZIGZAG[k]] = 1 / step;
    this.dcCodes = codesBySymbol(DC_CODES[table]);
    this.acCodes = codesBySymbol(AC_CODES[table]);
  }

  /** Turns the interleaved pixels of a row of MCUs, `mcuSize` high, into quantised coefficients. */
  transform(band: Uint8Array, mcuSize: number): void {
    const { width, coefficients } = this;
    const { weights, offset } = this.mixture;
    const rows = 8 * this.sampling;
    codecsSimd.run(band.length + 3 * coefficients.byteLength, (workspace) => {
      const [mix, basis, scales] = [weights, this.basis, this.scales].map((values) =>
        workspace.claimCopy("f32", values),
      );
      const pixels = workspace.claimArray(Uint8Array, band.length + SLACK);
      const samples = workspace.claimArray(Float32Array, coefficients.length).byteOffset;
      const blocks = workspace.claimArray(Int16Array, coefficients.length);
      const [stride, isHalved] = [band.length / mcuSize, rows < mcuSize];
      pixels.set(band);
      workspace.kernels.mixComponent(
        pixels.byteOffset,
        stride,
        weights.length,
        mix,
        offset,
        isHalved,
        samples,
        width,
        rows,
      );
      for (let start = 0; start < coefficients.length; start += 8 * width) {
        workspace.kernels.forwardDct(
          samples + 4 * start,
          4 * width,
          width / 8,
          basis,
          scales,
          blocks.byteOffset + 2 * start,
        );
      }
      coefficients.set(blocks);
    });
  }

  writeMcu(output: BitWriter, column: number): void {
    const { sampling, width } = this;
    for (let y = 0; y < sampling; y++) {
      for (let x = 0; x < sampling; x++) this.writeBlock(output, 8 * y * width + 64 * (column * sampling + x));
    }
  }

  private writeBlock(output: BitWriter, at: number): void {
    const { coefficients, acCodes } = this;
    writeValue(output, this.dcCodes, 0, coefficients[at] - this.previousDc);
    this.previousDc = coefficients[at];
    let zeros = 0;
    for (let k = 1; k < 64; k++) {
      const value = coefficients[at + ZIGZAG[k]];
      if (value === 0) {
        zeros++;
        continue;
      }
      for (; zeros >= 16; zeros -= 16) writeSymbol(output, acCodes, SIXTEEN_ZEROS);
      writeValue(output, acCodes, zeros, value);
      zeros = 0;
    }
    if (zeros > 0) writeSymbol(output, acCodes, END_OF_BLOCK);
  }
}

/** Each entry is `code << 8 | length`. */
function codesBySymbol(huffman: HuffmanCode): Uint32Array {
  const entries = new Uint32Array(256);
  forEachCode(huffman, (symbol, code, length) => {
    entries[symbol] = (code << 8) | length;
  });
  return entries;
}

function writeSymbol(output: BitWriter, codes: Uint32Array, symbol: number): void {
  output.write(codes[symbol] >> 8, codes[symbol] & 0xff);
}

function writeValue(output: BitWriter, codes: Uint32Array, zerosBefore: number, value: number): void {
  const size = 32 - Math.clz32(Math.abs(value));
  writeSymbol(output, codes, (zerosBefore << 4) | size);
  // Negative values are stored less 1.
  output.write(value + (value >> 31), size);
}

/** The orthonormal 8×8 DCT-II matrix, and then its transpose. */
function dctBasis(): Float32Array {
  const basis = new Float32Array(128);
  for (let frequency = 0; frequency < 8; frequency++) {
    for (let x = 0; x < 8; x++) {
      const value = Math.sqrt(frequency === 0 ? 1 / 8 : 1 / 4) * Math.cos(((2 * x + 1) * frequency * Math.PI) / 16);
      basis[8 * frequency + x] = value;
      basis[64 + 8 * x + frequency] = value;
    }
  }
  return basis;
}
