import { wasm } from "../../../compute/generated/codecs.ts";
import { SimdModule } from "../../../compute/simd-module.ts";

/** Documented in `simd/assembly/codecs`. Buffers are passed by their addresses. */
export interface CodecKernels {
  unfilter(filter: number, source: number, above: number, target: number, bytes: number, step: number): void;
  filterPaeth(source: number, above: number, target: number, bytes: number, step: number): void;
  mixComponent(
    pixels: number,
    stride: number,
    channels: number,
    weights: number,
    offset: number,
    isHalved: boolean,
    samples: number,
    width: number,
    rows: number,
  ): void;
  forwardDct(samples: number, stride: number, count: number, basis: number, scales: number, blocks: number): void;
  inverseDct(blocks: number, steps: number, count: number, target: number, stride: number, precision: number): void;
  blendRows(near: number, far: number, sums: number, count: number): void;
  descaleRow(sums: number, target: number, count: number, rounding: number): void;
  doubleColumns(sums: number, target: number, count: number, evenRounding: number, oddRounding: number): void;
  repeatColumns(source: number, target: number, width: number, samples: number, pixels: number): void;
  yccToRgb(y: number, cb: number, cr: number, r: number, g: number, b: number, count: number, precision: number): void;
  interleave(source: number, target: number, count: number, channels: number, isWide: boolean, flip: number): void;
  interleaveRgb8(r: number, g: number, b: number, target: number, count: number): void;
}

/** How many elements a kernel may touch beyond the ends of a buffer. */
export const SLACK = 32;

export const codecKernels: SimdModule<CodecKernels> = new SimdModule(wasm);
