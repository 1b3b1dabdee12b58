import { allocate } from "../../../core/host.ts";
import { CHANNEL_COUNTS } from "../../../image/pixels/color-model.ts";
import { checkFileSize, type Raster } from "../codec/codec.ts";
import { AT, FILE_HEADER_BYTES, INFO_BYTES, rowStride } from "./header.ts";
import { swapRedAndBlue } from "./pixels.ts";

const MASKED_CODING = 3;
const RGBA_MASKS: readonly number[] = [0x00ff0000, 0x0000ff00, 0x000000ff, 0xff000000];

/** Takes grey, RGB or RGBA samples of 8 bits. Grey needs a palette, and alpha a header of version 5. */
export function* encodeBmp(raster: Raster): Generator<Uint8Array> {
  const { width, height, model } = raster;
  const channels = CHANNEL_COUNTS[model];
  const stride = rowStride(width, 8 * channels);
  const info = Buffer.alloc(model === "rgba" ? INFO_BYTES.version5 : INFO_BYTES.version3);
  const palette = Uint8Array.from({ length: model === "gray" ? 4 * 256 : 0 }, (_, i) => (i % 4 === 3 ? 0 : i >> 2));
  const pixelsAt = FILE_HEADER_BYTES + info.length + palette.length;
  checkFileSize("BMP", pixelsAt + stride * height);

  const fileHeader = Buffer.alloc(FILE_HEADER_BYTES);
  fileHeader.write("BM");
  fileHeader.writeUInt32LE(pixelsAt + stride * height, 2);
  fileHeader.writeUInt32LE(pixelsAt, 10);
  info.writeUInt32LE(info.length);
  info.writeInt32LE(width, AT.width);
  info.writeInt32LE(height, AT.height);
  info.writeUInt16LE(1, AT.planes);
  info.writeUInt16LE(8 * channels, AT.pixelBits);
  info.writeUInt32LE(stride * height, AT.dataBytes);
  if (model === "rgba") {
    info.writeUInt32LE(MASKED_CODING, AT.coding);
    for (const [k, mask] of RGBA_MASKS.entries()) info.writeUInt32LE(mask, AT.masks + 4 * k);
    // "sRGB", as a little-endian number.
    info.write("BGRs", AT.colorSpace);
  }
  yield* [fileHeader, info, palette];

  const stored = allocate(Uint8Array, stride);
  for (let y = height - 1; y >= 0; y--) {
    if (model === "gray") stored.set(raster.row(y));
    else swapRedAndBlue(raster.row(y), stored, channels);
    yield stored;
  }
}
