// One little-endian page in strips: the header, the directory, the values that do not fit in it, and the strips.

import { ELEMENT_TRAITS } from "../../../core/element-type.ts";
import { bytesOf, joinChunks } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { CHANNEL_COUNTS, type ColorModel, hasAlpha } from "../../../image/pixels/color-model.ts";
import { checkFileSize, type Raster } from "../codec/codec.ts";
import { deflate } from "../compression/zlib.ts";
import { bilevelRow } from "../pixels/bilevel.ts";
import { bytesPerSample } from "../pixels/depth.ts";
import { COMPRESSION, EXTRA_SAMPLE, PHOTOMETRIC, PREDICTOR, SAMPLE_FORMAT, TAGS, type Tag } from "../tags/tags.ts";
import { takeDifferences } from "./predictors.ts";

const STRIP_BYTES = 2 ** 18;
const HEADER = "II*\0\x08\0\0\0";
const FIELD_BYTES = 12;
const NO_UNIT = 1;

/** The number of each field type, its size, and the size of the integers that it is written as. */
const SHORT = { code: 3, bytes: 2, partBytes: 2 };
const LONG = { code: 4, bytes: 4, partBytes: 4 };
const RATIO = { code: 5, bytes: 8, partBytes: 4 };

type Field = readonly [tag: Tag, type: typeof SHORT, values: readonly number[]];

const PHOTOMETRICS: Readonly<Record<ColorModel, number>> = {
  gray: PHOTOMETRIC.blackIsZero,
  grayAlpha: PHOTOMETRIC.blackIsZero,
  rgb: PHOTOMETRIC.rgb,
  rgba: PHOTOMETRIC.rgb,
  cmyk: PHOTOMETRIC.inks,
};

/** Takes any model and type. A bilevel file takes 8-bit grey. */
export function* encodeTiff(
  raster: Raster,
  { compression, bilevel }: { compression?: "none" | "deflate"; bilevel?: boolean },
): Generator<Uint8Array> {
  const { width, height, model, type } = raster;
  const channels = CHANNEL_COUNTS[model];
  const sampleBits = bilevel ? 1 : 8 * bytesPerSample(type);
  const rowBytes = Math.ceil((width * channels * sampleBits) / 8);
  const stripRows = Math.min(height, Math.ceil(STRIP_BYTES / rowBytes));
  const tops = Array.from({ length: Math.ceil(height / stripRows) }, (_, strip) => strip * stripRows);
  const rowsFrom = (top: number): number => Math.min(stripRows, height - top);
  const hasPredictor = compression === "deflate" && ELEMENT_TRAITS[type].isInteger && !bilevel;
  function* plainStrip(top: number): Generator<Uint8Array> {
    for (let y = top; y < top + rowsFrom(top); y++) {
      const row = bilevel ? bilevelRow(raster, y, "white") : raster.row(y);
      if (hasPredictor) takeDifferences(row, channels);
      yield bytesOf(row);
    }
  }
  // The directory comes first and lists the lengths, so compressed strips have to be held.
  const packed = compression === "deflate" ? tops.map((top) => joinChunks(deflate(plainStrip(top)))) : undefined;
  const lengths = packed?.map((strip) => strip.length) ?? tops.map((top) => rowsFrom(top) * rowBytes);
  const fields: Field[] = [
    ...pixelFields(raster, sampleBits),
    ["Compression", SHORT, [packed ? COMPRESSION.deflate : COMPRESSION.none]],
    ["Predictor", SHORT, hasPredictor ? [PREDICTOR.horizontal] : []],
    ["RowsPerStrip", LONG, [stripRows]],
    ["StripByteCounts", LONG, lengths],
  ];
  let end = encodeDirectory([...fields, ["StripOffsets", LONG, lengths]]).length;
  const offsets = lengths.map((length) => {
    end += length;
    return end - length;
  });
  checkFileSize("TIFF", end);
  yield encodeDirectory([...fields, ["StripOffsets", LONG, offsets]]);
  if (packed) yield* packed;
  else for (const top of tops) yield* plainStrip(top);
}

function pixelFields({ width, height, model, type }: Raster, sampleBits: number): Field[] {
  const channels = CHANNEL_COUNTS[model];
  const { isInteger, min } = ELEMENT_TRAITS[type];
  const integerFormat = min < 0 ? SAMPLE_FORMAT.signed : SAMPLE_FORMAT.unsigned;
  return [
    ["ImageWidth", LONG, [width]],
    ["ImageLength", LONG, [height]],
    ["BitsPerSample", SHORT, Array(channels).fill(sampleBits)],
    ["SampleFormat", SHORT, Array(channels).fill(isInteger ? integerFormat : SAMPLE_FORMAT.float)],
    ["SamplesPerPixel", SHORT, [channels]],
    ["PhotometricInterpretation", SHORT, [PHOTOMETRICS[model]]],
    ["ExtraSamples", SHORT, hasAlpha(model) ? [EXTRA_SAMPLE.straightAlpha] : []],
    ["PlanarConfiguration", SHORT, [1]],
    ["XResolution", RATIO, [1, 1]],
    ["YResolution", RATIO, [1, 1]],
    ["ResolutionUnit", SHORT, [NO_UNIT]],
  ];
}

/** Everything before the strips. Fields without values are left out. */
function encodeDirectory(allFields: Field[]): Uint8Array {
  const fields = allFields.filter(([, , values]) => values.length > 0).sort(([a], [b]) => TAGS[a] - TAGS[b]);
  // The number of fields comes before them, and the link to the next directory after.
  let end = HEADER.length + 2 + fields.length * FIELD_BYTES + 4;
  const bytes = bytesOf(
    allocate(
      Uint8Array,
      fields.reduce((sum, [, , values]) => sum + 4 * values.length, end),
    ),
  );
  let at = bytes.writeUInt16LE(fields.length, bytes.write(HEADER, "latin1"));
  for (const [tag, type, values] of fields) {
    const length = values.length * type.partBytes;
    bytes.writeUInt16LE(TAGS[tag], at);
    bytes.writeUInt16LE(type.code, at + 2);
    bytes.writeUInt32LE(length / type.bytes, at + 4);
    let to = at + 8;
    if (length > 4) {
      bytes.writeUInt32LE(end, to);
      [to, end] = [end, end + length];
    }
    for (const value of values) to = bytes.writeUIntLE(value, to, type.partBytes);
    at += FIELD_BYTES;
  }
  return bytes.subarray(0, end);
}
