// From the decompressed bytes of a row to numbers.
import { allocateElements, ELEMENT_TRAITS, type Elements } from "../../../core/element-type.ts";
import { bytesOf, swapBytes } from "../../../core/files/chunks.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import type { ByteReader } from "../bytes/byte-reader.ts";
import { unsupported } from "../codec/codec.ts";
import { stretchSamples, unpackBits } from "../pixels/depth.ts";
import { PREDICTOR } from "../tags/tags.ts";
import type { Page } from "./page.ts";
import { addUpDifferences, addUpWideDifferences, undoFloatPredictor } from "./predictors.ts";

export function rowBytesOf({ blockWidth, blockSamples, bits }: Page): number {
  return Math.ceil((blockWidth * blockSamples * bits) / 8);
}

export function checkPredictor({ bits, format }: Page, predictor: number): void {
  if (predictor === PREDICTOR.none) return;
  if (predictor === PREDICTOR.horizontal && (bits <= 32 || bits === 64)) return;
  if (predictor === PREDICTOR.floatingPoint && format === "float") return;
  throw unsupported(`predictor ${predictor} for ${format} samples of ${bits} bits`);
}

/** A function that reads the next row of a block. Integers of odd depths up to 32 come as unsigned fields. */
export function rowReader(page: Page, predictor: number): (input: ByteReader) => Elements {
  const { bits, format, type, blockSamples } = page;
  const count = page.blockWidth * blockSamples;
  const samples = allocateElements(type, count);
  const fillsType = bits === 8 * samples.BYTES_PER_ELEMENT;
  const bytes = fillsType ? bytesOf(samples) : allocate(Uint8Array, rowBytesOf(page));
  const shuffled = predictor === PREDICTOR.floatingPoint ? allocate(Uint8Array, bytes.length) : undefined;
  const isLittleEndian = shuffled !== undefined || page.isLittleEndian;
  // Typed arrays are little-endian, and packed fields are read from their high end.
  const swaps = bits % 8 === 0 && isLittleEndian !== fillsType;
  // Differences are those of the bits, even for floats.
  const fields = type === "f32" ? new Uint32Array(samples.buffer) : samples;
  const wideFields = bits === 64 ? new BigUint64Array(samples.buffer) : undefined;
  const wideIntegers = wideFields && format === "signed" ? new BigInt64Array(samples.buffer) : wideFields;

  return (input) => {
    input.fill(shuffled ?? bytes);
    if (shuffled) undoFloatPredictor(shuffled, blockSamples, bits / 8, bytes);
    if (swaps) swapBytes(bytes, bits / 8);
    if (!fillsType && bits > 32) unpackWideIntegers(bytesOf(bytes), page, samples);
    else if (!fillsType) unpackBits(bytes, bits, fields);
    if (predictor === PREDICTOR.horizontal) {
      if (wideFields) addUpWideDifferences(wideFields, blockSamples);
      else addUpDifferences(fields, blockSamples, bits);
    }
    if (format === "float" && !fillsType) widenFloats(fields, bits, samples);
    if (format !== "float" && wideIntegers) for (let i = 0; i < count; i++) samples[i] = Number(wideIntegers[i]);
    return samples;
  };
}

function unpackWideIntegers(bytes: Buffer, { bits, format }: Page, samples: Elements): void {
  const lowBits = format === "signed" ? BigInt.asIntN : BigInt.asUintN;
  for (let i = 0; i < samples.length; i++) {
    checkInterrupt();
    const [start, end] = [Math.floor((i * bits) / 8), Math.ceil(((i + 1) * bits) / 8)];
    const around = BigInt(`0x${bytes.toString("hex", start, end)}`);
    samples[i] = Number(lowBits(bits, around >> BigInt(8 * end - (i + 1) * bits)));
  }
}

/** Floats of 16 bits have 5 of exponent, and those of 24 have 7. */
function widenFloats(fields: Elements, bits: number, floats: Elements): void {
  const exponentBits = bits === 16 ? 5 : 7;
  const fractionBits = bits - 1 - exponentBits;
  const [one, topExponent] = [1 << fractionBits, (1 << exponentBits) - 1];
  const bias = topExponent >> 1;
  const units = Array.from({ length: topExponent }, (_, exponent) => 2 ** (Math.max(1, exponent) - bias) / one);
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i];
    const exponent = (field >> fractionBits) & topExponent;
    const fraction = field & (one - 1);
    let magnitude = fraction === 0 ? Infinity : Number.NaN;
    if (exponent < topExponent) magnitude = (exponent === 0 ? fraction : one + fraction) * units[exponent];
    floats[i] = field >> (bits - 1) ? -magnitude : magnitude;
  }
}

/** Scales integers in place to the whole range of their type. The widest are only divided, which loses no digits. */
export function toFullRange(samples: Elements, { bits, format, type }: Page): void {
  if (format === "float") return;
  const levels = 2 ** bits;
  const half = levels / 2;
  if (type === "f64") {
    const unit = format === "signed" ? half : levels;
    for (let i = 0; i < samples.length; i++) samples[i] /= unit;
  } else if (format === "unsigned") stretchSamples(samples, levels - 1);
  else if (bits < 8 * samples.BYTES_PER_ELEMENT) {
    const { min, max } = ELEMENT_TRAITS[type];
    const scale = (max - min) / (levels - 1);
    for (let i = 0; i < samples.length; i++) samples[i] = min + Math.round((samples[i] ^ half) * scale);
  }
}
