import { FormatError } from "../../../core/errors.ts";
import { openBytes } from "../../../core/files/files.ts";
import { TiffFile } from "./directory.ts";

/** The orientation in an EXIF block, which is laid out as a TIFF file. Broken metadata does not spoil the pixels. */
export function exifOrientation(block: Uint8Array): number | undefined {
  try {
    return new TiffFile(openBytes(block)).directory(0).orientation();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
