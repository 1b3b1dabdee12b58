// The structure of a GIF file, as in the specification of version 89a.
import { bytesOf } from "../../../core/files/chunks.ts";
import type { ByteSource } from "../../../core/files/files.ts";
import { checkInterrupt, reserve } from "../../../core/host.ts";
import type { Rect } from "../../../core/rectangle.ts";
import { cutOff, damaged } from "../codec/codec.ts";
import { FRAME_BYTES, type Frame } from "../pixels/animation.ts";

/** One stored picture. */
export interface GifImage {
  readonly place: Rect;
  readonly disposal: Frame["disposal"];
  readonly transparentIndex?: number;
  /** Three bytes for each colour. */
  readonly colors: Uint8Array;
  readonly isInterlaced: boolean;
  /** The bits of an index in the LZW data. */
  readonly indexBits: number;
  /** The pieces of the LZW data. */
  data(): Iterable<Uint8Array>;
}

type Control = Pick<GifImage, "disposal" | "transparentIndex">;

const [EXTENSION, IMAGE, TRAILER, CONTROL_LABEL] = [0x21, 0x2c, 0x3b, 0xf9];
const NO_CONTROL: Control = { disposal: "keep" };

export function readGifBlocks(source: ByteSource): { width: number; height: number; images: GifImage[] } {
  reserve(source.size);
  const file = new Cursor(bytesOf(source.read(0, source.size)), 0);
  const screen = file.take(13);
  const sharedColors = file.colorTable(screen[10]);
  const images: GifImage[] = [];
  let [width, height] = [screen.readUInt16LE(6), screen.readUInt16LE(8)];
  let control = NO_CONTROL;
  for (let [kind] = file.take(1); kind !== TRAILER; [kind] = file.take(1)) {
    checkInterrupt();
    if (kind === IMAGE) {
      const image = readImage(file, sharedColors, control);
      // Some writers state too small a screen. Viewers widen it.
      width = Math.max(width, image.place.x + image.place.width);
      height = Math.max(height, image.place.y + image.place.height);
      images.push(image);
      control = NO_CONTROL;
    } else if (kind === EXTENSION) {
      if (file.take(1)[0] === CONTROL_LABEL) control = controlOf(file.fork().take(5));
      file.skipPieces();
    } else if (kind !== 0) {
      throw damaged(`it has a block of the unknown kind ${kind}`);
    }
  }
  if (images.length === 0) throw damaged("it holds no picture");
  return { width, height, images };
}

function controlOf([size, flags, , , index]: Uint8Array): Control {
  if (size !== 4) throw damaged("a frame's control block has the wrong size");
  const method = (flags >> 2) & 7;
  const disposal = method === 2 ? "clear" : method === 3 ? "restore" : "keep";
  return { disposal, transparentIndex: flags & 1 ? index : undefined };
}

function readImage(file: Cursor, sharedColors: Uint8Array | undefined, control: Control): GifImage {
  reserve(FRAME_BYTES);
  const descriptor = file.take(9);
  const [x, y, width, height] = [0, 2, 4, 6].map((at) => descriptor.readUInt16LE(at));
  if (width === 0 || height === 0) throw damaged(`a frame's size is given as ${width}×${height}`);
  const colors = file.colorTable(descriptor[8]) ?? sharedColors;
  if (!colors) throw damaged("a frame has no palette");
  const [indexBits] = file.take(1);
  if (indexBits < 2 || indexBits > 8) throw damaged(`its LZW data claims indices of ${indexBits} bits`);
  const start = file.fork();
  file.skipPieces();
  const isInterlaced = (descriptor[8] & 0x40) !== 0;
  return {
    ...control,
    place: { x, y, width, height },
    colors,
    isInterlaced,
    indexBits,
    data: () => start.fork().pieces(),
  };
}

class Cursor {
  constructor(
    private readonly bytes: Buffer,
    private position: number,
  ) {}

  fork(): Cursor {
    return new Cursor(this.bytes, this.position);
  }

  take(length: number): Buffer {
    this.position += length;
    if (this.position > this.bytes.length) throw cutOff();
    return this.bytes.subarray(this.position - length, this.position);
  }

  colorTable(flags: number): Uint8Array | undefined {
    return flags & 0x80 ? this.take(3 * 2 ** ((flags & 7) + 1)) : undefined;
  }

  /** Each piece follows its length, and an empty one is the last. */
  *pieces(): Generator<Uint8Array> {
    for (let [length] = this.take(1); length > 0; [length] = this.take(1)) yield this.take(length);
  }

  skipPieces(): void {
    for (const _ of this.pieces()) checkInterrupt();
  }
}
