// Where the strips or tiles of a page lie in the file.

import { type Chunks, chunksOf } from "../../../core/files/chunks.ts";
import { allocate } from "../../../core/host.ts";
import { cutOff, damaged, unsupported } from "../codec/codec.ts";
import { COMPRESSION, type Tag } from "../tags/tags.ts";
import type { Page } from "./page.ts";

const LOW_BIT_FIRST = 2;

export interface Block {
  readonly position: number;
  readonly length: number;
  /** How many of its rows lie inside the picture. */
  readonly rows: number;
}

export class BlockTable {
  readonly across: number;
  readonly down: number;
  private readonly positions: Float64Array;
  private readonly lengths: Float64Array;

  constructor(private readonly page: Page) {
    const { directory } = page;
    this.across = Math.ceil(page.width / page.blockWidth);
    this.down = Math.ceil(page.height / page.blockHeight);
    const count = this.across * this.down * (page.samplesPerPixel / page.blockSamples);
    // Early tiled files list their tiles in the fields for strips.
    const listed = (tiles: Tag, strips: Tag): Float64Array =>
      directory.integers(directory.has(tiles) ? tiles : strips, count);
    this.positions = listed("TileOffsets", "StripOffsets");
    if (this.positions.length < count) {
      throw damaged(`it lists ${this.positions.length} of its ${count} ${page.isTiled ? "tiles" : "strips"}`);
    }
    // The length of a single plain strip follows from its size, and is often given wrongly.
    const isImplied = count === 1 && page.compression === COMPRESSION.none;
    this.lengths = isImplied ? new Float64Array(0) : listed("TileByteCounts", "StripByteCounts");
  }

  at(column: number, row: number, plane: number): Block {
    const { directory, height, blockHeight, shift } = this.page;
    const index = (plane * this.down + row) * this.across + column;
    const position = this.positions[index] + shift;
    const available = directory.file.source.size - position;
    if (position === 0) throw unsupported("a sparse file, which leaves out strips or tiles,");
    if (available <= 0) throw cutOff();
    const unstated = directory.position > position ? directory.position - position : available;
    const length = Math.min(available, this.lengths.at(index) || unstated);
    return { position, length, rows: Math.min(blockHeight, height - row * blockHeight) };
  }
}

/** The bytes of a block from `start`, with the first bit of each as its highest. */
export function* contentOf({ directory }: Page, { position, length }: Block, start: number = 0): Chunks {
  const chunks = chunksOf(directory.file.source, position + start, length - start);
  if (directory.integer("FillOrder", 1) !== LOW_BIT_FIRST) yield* chunks;
  else for (const chunk of chunks) yield reversedBits(chunk);
}

function reversedBits(bytes: Uint8Array): Uint8Array {
  const reversed = allocate(Uint8Array, bytes.length);
  for (let i = 0; i < bytes.length; i++) {
    const nibbles = (bytes[i] >> 4) | (bytes[i] << 4);
    const pairs = ((nibbles & 0xcc) >> 2) | ((nibbles & 0x33) << 2);
    reversed[i] = ((pairs & 0xaa) >> 1) | ((pairs & 0x55) << 1);
  }
  return reversed;
}
