import { allocateElements, ELEMENT_TRAITS, type Elements } from "../../../core/element-type.ts";
import { bytesOf, swapBytes } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { allocate, checkInterrupt } from "../../../core/host.ts";
import { CHANNEL_COUNTS } from "../../../image/pixels/color-model.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { cropRows, type Decoder } from "../codec/codec.ts";
import { inflate } from "../compression/zlib.ts";
import { stretchSamples, unpackBits } from "../pixels/depth.ts";
import { identityPalette, lookUpColors } from "../pixels/palette.ts";
import { checkedContent, pngChunks } from "./chunks.ts";
import { unfilter } from "./filters.ts";
import { type PngHeader, readPngHeader } from "./header.ts";

const ADAM7_PASSES: readonly (readonly [x: number, y: number, stepX: number, stepY: number])[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

export function openPng(source: ByteSource): Decoder {
  const header = readPngHeader(source);
  const indices = (): Decoder =>
    decoderOf(source, { ...header, model: "gray", palette: identityPalette(header.bitsPerSample) });
  return { ...decoderOf(source, header), indices: header.palette && indices };
}

function decoderOf(source: ByteSource, header: PngHeader): Decoder {
  return {
    header,
    *rows(region): Generator<Elements> {
      const compressed = imageData(source);
      // Without a `return` method, so that what the rows leave unread can still be checked below.
      const input = new ByteReader(inflate({ [Symbol.iterator]: () => ({ next: () => compressed.next() }) }));
      try {
        const { width, height, isInterlaced } = header;
        yield* cropRows(
          isInterlaced ? interlacedRows(input, header) : passRows(input, header, width, height),
          header,
          region,
        );
        for (const _ of compressed) checkInterrupt();
      } finally {
        input.close();
      }
    },
  };
}

function* imageData(source: ByteSource): Generator<Uint8Array> {
  for (const chunk of pngChunks(source)) if (chunk.name === "IDAT") yield* checkedContent(source, chunk);
}

/** The rows of a whole picture, or of one pass of an interlaced one. */
function* passRows(input: ByteReader, header: PngHeader, width: number, height: number): Generator<Elements> {
  const pixelBits = header.storedChannels * header.bitsPerSample;
  const rowBytes = Math.ceil((width * pixelBits) / 8);
  const toPixels = pixelConverter(header, width);
  let row = allocate(Uint8Array, rowBytes);
  let above = allocate(Uint8Array, rowBytes);
  for (let y = 0; y < height; y++) {
    const filter = input.byte();
    input.fill(row);
    unfilter(filter, row, above, Math.ceil(pixelBits / 8));
    yield toPixels(row);
    [row, above] = [above, row];
  }
}

/** The last pass holds every odd row whole, so only the even rows have to be kept. */
function* interlacedRows(input: ByteReader, header: PngHeader): Generator<Elements> {
  const { width, height } = header;
  const channels = CHANNEL_COUNTS[header.model];
  const rowLength = width * channels;
  const evenRows = allocateElements(header.type, Math.ceil(height / 2) * rowLength);
  for (const [firstX, firstY, stepX, stepY] of ADAM7_PASSES.slice(0, -1)) {
    const passWidth = Math.ceil((width - firstX) / stepX);
    if (passWidth <= 0) continue;
    let start = (firstY / 2) * rowLength + firstX * channels;
    for (const row of passRows(input, header, passWidth, Math.ceil((height - firstY) / stepY))) {
      spread(row, channels, evenRows.subarray(start), stepX * channels);
      start += (stepY / 2) * rowLength;
    }
  }
  const oddRows = passRows(input, header, width, Math.floor(height / 2));
  for (let y = 0; y < height; y++) {
    yield y % 2 === 0 ? evenRows.subarray((y / 2) * rowLength, (y / 2 + 1) * rowLength) : oddRows.next().value;
  }
}

/** Copies pixels of `channels` samples to every `stride`th place of `target`. */
function spread(pixels: Elements, channels: number, target: Elements, stride: number): void {
  for (let from = 0, to = 0; from < pixels.length; from += channels, to += stride) {
    for (let k = 0; k < channels; k++) target[to + k] = pixels[from + k];
  }
}

/** A function from the unfiltered bytes of a row to its samples. */
function pixelConverter(header: PngHeader, width: number): (bytes: Uint8Array) => Elements {
  const { type, bitsPerSample: bits, storedChannels, palette, colorKey } = header;
  if (bits === 8 && !palette && !colorKey) return (bytes) => bytes;
  const samples = allocateElements(type, width * storedChannels);
  const pixels = palette || colorKey ? allocateElements(type, width * CHANNEL_COUNTS[header.model]) : samples;
  const white = 2 ** bits - 1;
  const key = colorKey?.map((value) => (value * ELEMENT_TRAITS[type].max) / white);
  return (bytes) => {
    if (bits < 8) unpackBits(bytes, bits, samples);
    else bytesOf(samples).set(bytes);
    if (bits === 16) swapBytes(bytesOf(samples), 2);
    if (palette) lookUpColors(samples, palette, pixels);
    else stretchSamples(samples, white);
    if (key) addKeyedAlpha(samples, key, pixels, ELEMENT_TRAITS[type].max);
    return pixels;
  };
}

function addKeyedAlpha(samples: Elements, key: number[], pixels: Elements, opaque: number): void {
  for (let from = 0, to = 0; from < samples.length; ) {
    let isKey = true;
    for (let k = 0; k < key.length; k++) {
      isKey &&= samples[from] === key[k];
      pixels[to++] = samples[from++];
    }
    pixels[to++] = isKey ? 0 : opaque;
  }
}
