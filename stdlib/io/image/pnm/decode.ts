import { allocateElements, type Elements } from "../../../core/element-type.ts";
import { bytesOf, chunksOf, swapBytes } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import type { Rect } from "../../../core/rectangle.ts";
import { CHANNEL_COUNTS } from "../../../image/pixels/color-model.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { storedRows } from "../bytes/stored-rows.ts";
import { cropRows, cutOff, type Decoder, damaged } from "../codec/codec.ts";
import { bytesPerSample, stretchSamples, unpackBits } from "../pixels/depth.ts";
import { type PnmHeader, readPnmHeader } from "./header.ts";
import { readBit, readWholeNumber } from "./tokens.ts";

export function openPnm(source: ByteSource): Decoder {
  const input = new ByteReader(chunksOf(source, 0));
  const header = readPnmHeader(input, source.size);
  const start = input.position;
  return {
    header,
    rows(region: Rect): Iterable<Elements> {
      const { width, height, encoding, rowBytes } = header;
      if (start + height * (encoding === "plain" ? width : rowBytes) > source.size) throw cutOff();
      if (encoding !== "plain") return binaryRows(source, start, header, region);
      return cropRows(plainRows(new ByteReader(chunksOf(source, start)), header), header, region);
    },
  };
}

function* plainRows(input: ByteReader, header: PnmHeader): Generator<Elements> {
  const samples = allocateElements(header.type, header.width * CHANNEL_COUNTS[header.model]);
  for (let y = 0; y < header.height; y++) {
    for (let i = 0; i < samples.length; i++) {
      const value = header.isBitmap ? readBit(input) : readWholeNumber(input, "a sample");
      checkSample(value, header.maxValue);
      samples[i] = value;
    }
    toFullRange(samples, header);
    yield samples;
  }
}

function* binaryRows(source: ByteSource, start: number, header: PnmHeader, region: Rect): Generator<Elements> {
  const { type, isBitmap, rowBytes, maxValue } = header;
  const channels = CHANNEL_COUNTS[header.model];
  const samples = allocateElements(type, region.width * channels);
  const sampleBytes = bytesOf(samples);
  const pixelBits = isBitmap ? 1 : 8 * channels * bytesPerSample(type);
  const firstBit = region.x * pixelBits;
  // PFM stores its rows from the bottom up.
  const isFloat = header.encoding === "float";
  const rows = storedRows(source, {
    first: start + (isFloat ? header.height - 1 - region.y : region.y) * rowBytes + Math.floor(firstBit / 8),
    stride: isFloat ? -rowBytes : rowBytes,
    length: Math.ceil(((firstBit % 8) + region.width * pixelBits) / 8),
    count: region.height,
  });
  const canOverflow = !isFloat && !isBitmap && maxValue !== 255 && maxValue !== 65_535;
  for (const bytes of rows) {
    if (isBitmap) unpackBits(bytes, 1, samples, firstBit % 8);
    else sampleBytes.set(bytes);
    if (!header.isLittleEndian) swapBytes(sampleBytes, bytesPerSample(type));
    if (canOverflow) for (const value of samples) checkSample(value, maxValue);
    if (!isFloat) toFullRange(samples, header);
    yield samples;
  }
}

function checkSample(value: number, maxValue: number): void {
  if (value > maxValue) throw damaged(`a sample is ${value}, above the maximum value of ${maxValue}`);
}

function toFullRange(samples: Elements, { isBitmap, maxValue }: PnmHeader): void {
  if (isBitmap) for (let i = 0; i < samples.length; i++) samples[i] ^= 1;
  stretchSamples(samples, maxValue);
}
