// Where pixels are mixed, each colour counts by its opacity, or those hidden under transparent pixels would bleed.

import type { Address } from "../../compute/workspace.ts";
import type { Grid } from "../../core/grid.ts";
import { checkInterrupt } from "../../core/host.ts";
import type { Border } from "../rows/border.ts";
import { rowWriter } from "../rows/row-io.ts";
import { precisionFor, withRowMemory } from "../rows/row-memory.ts";
import { pairing, type RowFilter, type RowStream, streamOf } from "../rows/row-stream.ts";
import { type ColorModel, hasAlpha } from "./color-model.ts";
import { mapRun } from "./pixel-runs.ts";
import { rangeOf } from "./range.ts";
import { pixelAt, sampleBilinear } from "./sample.ts";

/** Options of all that mixes the pixels of an image. */
export type AlphaOptions = {
  /** With `"opacity"`, the default, each colour counts by its alpha. With `"data"`, each channel is treated alone. */
  alpha?: "opacity" | "data";
};

export function weighsByAlpha(model: ColorModel, { alpha }: AlphaOptions): boolean {
  return hasAlpha(model) && alpha !== "data";
}

/** Equal weights change nothing, so opaque pictures are spared the work. Beyond a border of zeros, all is transparent. */
export function opacityVaries(planes: readonly Grid[], border: Border | undefined): boolean {
  if (border === "zero") return true;
  const { data, rows, cols, offset, rowStride, colStride } = planes[planes.length - 1];
  const first = data[offset];
  for (let row = 0; row < rows; row++) {
    checkInterrupt();
    for (let col = 0, at = offset + row * rowStride; col < cols; col++, at += colStride) {
      if (data[at] !== first) return true;
    }
  }
  return false;
}

/** Runs a linear filter, whose weights add up to `gain`, over planes of which the last is alpha. */
export function filterWithAlpha(planes: readonly Grid[], targets: Grid[], filter: RowFilter, gain: number): void {
  const last = planes.length - 1;
  const { rows, cols, type } = targets[last];
  if (rows === 0 || cols === 0) return;
  const [transparent] = rangeOf(type);
  withRowMemory(precisionFor(type), (memory) => {
    const { kernels, valueBytes } = memory;
    const opacity = shifted(streamOf(memory, planes[last]), -transparent);
    const weighing = pairing(
      (colors) => colors,
      () => opacity,
      (_, colors, weights, bytes) => kernels.weigh(valueBytes, colors, weights, bytes),
    );
    const colorSums = planes.slice(0, last).map((plane) => filter(weighing(streamOf(memory, plane))));
    const opacitySums = filter(opacity);
    const writers = targets.map((target) => rowWriter(memory, target));
    const [colors, weights] = [memory.claimRow(cols), memory.claimRow(cols)];
    for (let row = 0; row < rows; row++) {
      checkInterrupt();
      opacitySums.read(row, weights);
      for (const [index, sums] of colorSums.entries()) {
        sums.read(row, colors);
        kernels.unweigh(valueBytes, colors, weights, gain, memory.rowBytes(cols));
        writers[index](row, 0, cols, colors);
      }
      mapRun(memory, weights, cols, [0, 1], [transparent, transparent + 1]);
      writers[last](row, 0, cols, weights);
    }
  });
}

function shifted(source: RowStream, offset: number): RowStream {
  function read(row: number, target: Address): void {
    source.read(row, target);
    mapRun(source.memory, target, source.width, [0, 1], [offset, offset + 1]);
  }
  return { ...source, read };
}

/** Bilinear interpolation at a finite (x, y), in planes of which the last is alpha. */
export function sampleWithAlpha(planes: readonly Grid[], x: number, y: number, border: Border): number[] {
  const alpha = planes[planes.length - 1];
  const [transparent] = rangeOf(alpha.type);
  const sums = planes.map(() => 0);
  for (const row of [Math.floor(y), Math.floor(y) + 1]) {
    for (const col of [Math.floor(x), Math.floor(x) + 1]) {
      const share = (1 - Math.abs(x - col)) * (1 - Math.abs(y - row));
      const weight = share && share * (pixelAt(alpha, col, row, border, transparent) - transparent);
      if (weight === 0) continue;
      for (const [k, plane] of planes.entries())
        sums[k] += plane === alpha ? weight : weight * pixelAt(plane, col, row, border);
    }
  }
  const opacity = sums[planes.length - 1];
  if (opacity === 0)
    return planes.map((plane) => (plane === alpha ? transparent : sampleBilinear(plane, x, y, border)));
  return planes.map((plane, k) => (plane === alpha ? opacity + transparent : sums[k] / opacity));
}
