// How the samples of one page are stored, from its fields.
import type { ElementType } from "../../../core/element-type.ts";
import { checkSize, damaged, unsupported } from "../codec/codec.ts";
import { unsignedType } from "../pixels/depth.ts";
import type { Directory } from "../tags/directory.ts";
import { COMPRESSION, PHOTOMETRIC, SAMPLE_FORMAT, type Tag } from "../tags/tags.ts";

type SampleFormat = "unsigned" | "signed" | "float";

export interface Page {
  readonly directory: Directory;
  readonly width: number;
  readonly height: number;
  readonly samplesPerPixel: number;
  readonly bits: number;
  readonly format: SampleFormat;
  /** What holds a sample. Integers of more than 32 bits are held as floats. */
  readonly type: ElementType;
  /** The order of the bytes in a sample. Those of odd depths are packed from their high bit. */
  readonly isLittleEndian: boolean;
  readonly compression: number;
  readonly photometric: number;
  /** A block is a strip or a tile. It has every sample of its pixels, or one where the page is planar. */
  readonly isTiled: boolean;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly blockSamples: number;
  /** How far its blocks lie after those that the directory lists, where the pages of a stack share one. */
  readonly shift: number;
}

/** A row is decoded between two polls of the interrupt. */
const MOST_ROW_SAMPLES = 2 ** 24;
const MOST_SAMPLES_PER_PIXEL = 65_535;
const SEPARATE_PLANES = 2;
const WORD_BITS: readonly number[] = [16, 24, 32, 64];

/** By the values of SampleFormat, and of DataType, which it replaced. */
const FORMATS: Readonly<Record<number, SampleFormat>> = {
  [SAMPLE_FORMAT.unsigned]: "unsigned",
  [SAMPLE_FORMAT.signed]: "signed",
  [SAMPLE_FORMAT.float]: "float",
  [SAMPLE_FORMAT.untyped]: "unsigned",
};
const OLD_FORMATS: readonly SampleFormat[] = ["unsigned", "signed", "unsigned", "float"];

export function readPage(directory: Directory): Page {
  const [width, height] = [directory.integer("ImageWidth"), directory.integer("ImageLength")];
  checkSize(width, height);
  if (directory.integer("ImageDepth", 1) > 1) throw unsupported("a volume in one page (ImageDepth)");
  const compression = directory.integer("Compression", COMPRESSION.none);
  const isOldJpeg = compression === COMPRESSION.oldJpeg;
  const samplesPerPixel = directory.integer("SamplesPerPixel", isOldJpeg ? impliedSamples(directory) : 1);
  if (samplesPerPixel < 1 || samplesPerPixel > MOST_SAMPLES_PER_PIXEL) {
    throw damaged(`it has ${samplesPerPixel} samples per pixel`);
  }
  const bits = commonValue(directory, "BitsPerSample", samplesPerPixel) ?? (isOldJpeg ? 8 : 1);
  const format = compression === COMPRESSION.sgiLog ? "float" : formatOf(directory, samplesPerPixel);
  const type = typeOf(format, bits);
  const photometric = photometricOf(directory, compression, samplesPerPixel);

  const isTiled = directory.has("TileWidth");
  const blockWidth = isTiled ? directory.integer("TileWidth") : width;
  const blockHeight = isTiled
    ? directory.integer("TileLength")
    : Math.min(height, directory.integer("RowsPerStrip", 0) || height);
  if (blockWidth === 0 || blockHeight === 0) throw damaged(`its tiles are ${blockWidth}×${blockHeight}`);
  const blockSamples = directory.integer("PlanarConfiguration", 1) === SEPARATE_PLANES ? 1 : samplesPerPixel;
  if (blockWidth * blockSamples > MOST_ROW_SAMPLES) throw unsupported(`a row of ${blockWidth * blockSamples} samples`);
  const isLittleEndian = directory.file.isLittleEndian && WORD_BITS.includes(bits);
  const samples = { samplesPerPixel, bits, format, type, isLittleEndian };
  return {
    directory,
    width,
    height,
    ...samples,
    compression,
    photometric,
    isTiled,
    blockWidth,
    blockHeight,
    blockSamples,
    shift: 0,
  };
}

export function isFax(compression: number): boolean {
  const { modifiedHuffman, modifiedHuffmanInWords, group3, group4 } = COMPRESSION;
  return [modifiedHuffman, modifiedHuffmanInWords, group3, group4].some((code) => code === compression);
}

/** The value of a field that has one for each sample. */
function commonValue(directory: Directory, tag: Tag, samplesPerPixel: number): number | undefined {
  const values = directory.integers(tag, samplesPerPixel);
  if (values.some((value) => value !== values[0])) {
    throw unsupported(`a ${tag} that differs between channels (${values.subarray(0, 8).join(", ")})`);
  }
  return values.at(0);
}

function formatOf(directory: Directory, samplesPerPixel: number): SampleFormat {
  const code = commonValue(directory, "SampleFormat", samplesPerPixel);
  const format = code === undefined ? OLD_FORMATS[directory.integer("DataType", 0)] : FORMATS[code];
  if (!format) throw unsupported(code === 5 || code === 6 ? "the complex sample format" : `sample format ${code}`);
  return format;
}

function typeOf(format: SampleFormat, bits: number): ElementType {
  const isValid = format === "float" ? WORD_BITS.includes(bits) : bits >= 1 && bits <= 64;
  if (!isValid) throw unsupported(`a depth of ${bits} bits for ${format} samples`);
  if (bits > 32) return "f64";
  if (format === "float") return "f32";
  if (format === "unsigned") return unsignedType(bits);
  return unsignedType(bits).replace("u", "i") as ElementType;
}

function impliedSamples(directory: Directory): number {
  return directory.integer("PhotometricInterpretation", PHOTOMETRIC.yCbCr) <= PHOTOMETRIC.blackIsZero ? 1 : 3;
}

function photometricOf(directory: Directory, compression: number, samplesPerPixel: number): number {
  // Programs that wrote the old JPEG coding often call their YCbCr "RGB".
  if (compression === COMPRESSION.oldJpeg && samplesPerPixel === 3) return PHOTOMETRIC.yCbCr;
  if (directory.has("PhotometricInterpretation")) {
    const stated = directory.integer("PhotometricInterpretation");
    // Grey would have to declare its other two samples as extra.
    const isUndeclaredRgb =
      stated === PHOTOMETRIC.blackIsZero && samplesPerPixel === 3 && !directory.has("ExtraSamples");
    return isUndeclaredRgb ? PHOTOMETRIC.rgb : stated;
  }
  if (directory.has("ColorMap")) return PHOTOMETRIC.palette;
  if (isFax(compression)) return PHOTOMETRIC.whiteIsZero;
  return samplesPerPixel >= 3 ? PHOTOMETRIC.rgb : PHOTOMETRIC.blackIsZero;
}
