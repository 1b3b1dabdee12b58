import { ELEMENT_TRAITS } from "../../../core/element-type.ts";
import { bytesOf, swapBytes } from "../../../core/files/chunks.ts";
import { CHANNEL_COUNTS, type ColorModel } from "../../../image/pixels/color-model.ts";
import type { Raster } from "../codec/codec.ts";
import { bilevelRow } from "../pixels/bilevel.ts";
import { bytesPerSample } from "../pixels/depth.ts";

const TUPLE_TYPES: Readonly<Record<ColorModel, string>> = {
  gray: "GRAYSCALE",
  grayAlpha: "GRAYSCALE_ALPHA",
  rgb: "RGB",
  rgba: "RGB_ALPHA",
  cmyk: "CMYK",
};

/** PGM or PPM, from grey or RGB samples of 8 or 16 bits. */
export function* encodePnm(raster: Raster): Generator<Uint8Array> {
  const { width, height, model, type } = raster;
  yield Buffer.from(`${model === "gray" ? "P5" : "P6"}\n${width} ${height}\n${ELEMENT_TRAITS[type].max}\n`);
  yield* bigEndianRows(raster);
}

/** From samples of 8 or 16 bits in any model. */
export function* encodePam(raster: Raster): Generator<Uint8Array> {
  const { width, height, model, type } = raster;
  const size = `WIDTH ${width}\nHEIGHT ${height}\nDEPTH ${CHANNEL_COUNTS[model]}`;
  yield Buffer.from(`P7\n${size}\nMAXVAL ${ELEMENT_TRAITS[type].max}\nTUPLTYPE ${TUPLE_TYPES[model]}\nENDHDR\n`);
  yield* bigEndianRows(raster);
}

/** From 8-bit grey: the darker half of the range becomes black. */
export function* encodePbm(raster: Raster): Generator<Uint8Array> {
  yield Buffer.from(`P4\n${raster.width} ${raster.height}\n`);
  for (let y = 0; y < raster.height; y++) yield bilevelRow(raster, y, "black");
}

/** From grey or RGB floats of 32 bits. The negative scale marks them as little-endian. */
export function* encodePfm(raster: Raster): Generator<Uint8Array> {
  yield Buffer.from(`${raster.model === "gray" ? "Pf" : "PF"}\n${raster.width} ${raster.height}\n-1.0\n`);
  for (let y = raster.height - 1; y >= 0; y--) yield bytesOf(raster.row(y));
}

function* bigEndianRows(raster: Raster): Generator<Uint8Array> {
  for (let y = 0; y < raster.height; y++) {
    const bytes = bytesOf(raster.row(y));
    swapBytes(bytes, bytesPerSample(raster.type));
    yield bytes;
  }
}
