import { checkIndex } from "../../../core/checks.ts";
import type { Elements } from "../../../core/element-type.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { allocate } from "../../../core/host.ts";
import { ByteReader } from "../bytes/byte-reader.ts";
import { type Decoder, type Header, unsupported } from "../codec/codec.ts";
import { decodeGifLzw } from "../compression/lzw.ts";
import { covers, type Frame, shownRows } from "../pixels/animation.ts";
import { lookUpColors } from "../pixels/palette.ts";
import { type GifImage, readGifBlocks } from "./blocks.ts";

const INTERLACED_PASSES: readonly (readonly [first: number, step: number])[] = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
];

export function openGif(source: ByteSource, page: number): Decoder {
  const { width, height, images } = readGifBlocks(source);
  checkIndex("page", page, images.length);
  // All pages get one model. Transparency in a later frame only shows the frames before it.
  const hasAlpha =
    images[0].transparentIndex !== undefined ||
    !covers(images[0].place, { width, height }) ||
    images.slice(0, -1).some(({ disposal }, i) => disposal === "clear" || (disposal === "restore" && i === 0));
  const { indexBits: bitsPerSample } = images[page];
  const header: Header = { width, height, model: hasAlpha ? "rgba" : "rgb", type: "u8", bitsPerSample };
  return {
    header,
    countPages: () => images.length,
    indices: () => indicesOf(images[page], page, header),
    rows: (region) => shownRows(images.map(frameOf), page, header, region),
  };
}

function frameOf(image: GifImage): Frame {
  const { place, disposal, transparentIndex } = image;
  return { place, disposal, blends: transparentIndex !== undefined, rows: () => coloredRows(image) };
}

function* coloredRows(image: GifImage): Generator<[number, Uint8Array]> {
  const { place, colors: stored, transparentIndex = -1 } = image;
  // Writers may put the transparent index beyond the colours.
  const colors = new Uint8Array(4 * Math.max(stored.length / 3, transparentIndex + 1));
  for (let index = 0; 4 * index < colors.length; index++) {
    colors.set(stored.subarray(3 * index, 3 * index + 3), 4 * index);
    colors[4 * index + 3] = index === transparentIndex ? 0 : 255;
  }
  const pixels = allocate(Uint8Array, 4 * place.width);
  for (const [y, indices] of indexRows(image)) {
    lookUpColors(indices, { colors, channels: 4 }, pixels);
    yield [y, pixels];
  }
}

function* indexRows({ place, isInterlaced, indexBits, data }: GifImage): Generator<[number, Uint8Array]> {
  const input = new ByteReader(decodeGifLzw(data(), place.width * place.height, indexBits));
  const row = allocate(Uint8Array, place.width);
  for (const [first, step] of isInterlaced ? INTERLACED_PASSES : [[0, 1]]) {
    for (let y = first; y < place.height; y += step) {
      input.fill(row);
      yield [y, row];
    }
  }
}

function indicesOf(image: GifImage, page: number, header: Header): Decoder {
  if (!covers(image.place, header) || (page > 0 && image.transparentIndex !== undefined)) {
    throw unsupported("reading the indices of a frame that is only a patch");
  }
  return {
    header: { ...header, model: "gray" },
    *rows({ x, y: top, width, height }): Generator<Elements> {
      const indices = allocate(Uint8Array, width * height);
      for (const [y, row] of indexRows(image)) {
        if (y >= top && y < top + height) indices.set(row.subarray(x, x + width), (y - top) * width);
      }
      for (let y = 0; y < height; y++) yield indices.subarray(y * width, (y + 1) * width);
    },
  };
}
