// What each kind of file can hold, and who writes it.

import type { ElementType } from "../../core/element-type.ts";
import type { Chunks } from "../../core/files/chunks.ts";
import type { ColorModel } from "../../image/pixels/color-model.ts";
import { encodeBmp } from "./bmp/encode.ts";
import type { Raster } from "./codec/codec.ts";
import { encodeJpeg } from "./jpeg/encode.ts";
import { encodePng } from "./png/encode.ts";
import { encodePam, encodePbm, encodePfm, encodePnm } from "./pnm/encode.ts";
import { encodeTiff } from "./tiff/encode.ts";
import type { WriteImageOptions } from "./write.ts";

export type KindName = Exclude<NonNullable<WriteImageOptions["format"]>, "gif" | "webp">;

/** Settings that only some encoders take. */
type EncoderSettings = Pick<WriteImageOptions, "quality" | "compression" | "bilevel">;

export interface FileKind {
  readonly extensions: readonly string[];
  readonly models: readonly ColorModel[];
  readonly types: readonly ElementType[];
  readonly settings?: readonly (keyof EncoderSettings)[];
  encode(raster: Raster, settings: EncoderSettings): Chunks;
}

const UNSIGNED: readonly ElementType[] = ["u8", "u16"];
const ALL_MODELS: readonly ColorModel[] = ["gray", "grayAlpha", "rgb", "rgba", "cmyk"];

export const FILE_KINDS: Readonly<Record<KindName, FileKind>> = {
  png: {
    extensions: ["png"],
    models: ["gray", "grayAlpha", "rgb", "rgba"],
    types: UNSIGNED,
    settings: ["bilevel"],
    encode: encodePng,
  },
  jpeg: {
    extensions: ["jpg", "jpeg", "jpe", "jfif"],
    models: ["gray", "rgb", "cmyk"],
    types: ["u8"],
    settings: ["quality"],
    encode: encodeJpeg,
  },
  tiff: {
    extensions: ["tif", "tiff"],
    models: ALL_MODELS,
    types: [...UNSIGNED, "u32", "i8", "i16", "i32", "f32", "f64"],
    settings: ["compression", "bilevel"],
    encode: encodeTiff,
  },
  bmp: { extensions: ["bmp"], models: ["gray", "rgb", "rgba"], types: ["u8"], encode: encodeBmp },
  pnm: { extensions: ["pnm"], models: ["gray", "rgb"], types: UNSIGNED, encode: encodePnm },
  pbm: { extensions: ["pbm"], models: ["gray"], types: ["u8"], encode: encodePbm },
  pgm: { extensions: ["pgm"], models: ["gray"], types: UNSIGNED, encode: encodePnm },
  ppm: { extensions: ["ppm"], models: ["rgb"], types: UNSIGNED, encode: encodePnm },
  pam: { extensions: ["pam"], models: ALL_MODELS, types: UNSIGNED, encode: encodePam },
  pfm: { extensions: ["pfm"], models: ["gray", "rgb"], types: ["f32"], encode: encodePfm },
};
