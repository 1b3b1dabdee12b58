// Puts the rows of a region together from the blocks that it touches.

import { allocateElements, type Elements } from "../../../core/element-type.ts";
import type { Rect } from "../../../core/rectangle.ts";
import { copyLane } from "../pixels/channels.ts";
import { COMPRESSION } from "../tags/tags.ts";
import { type BlockDecoder, blockDecoder, sliceRows } from "./block-decoders.ts";
import { BlockTable } from "./blocks.ts";
import { oldJpegRows } from "./old-jpeg.ts";
import type { Page } from "./page.ts";

/** Which samples of each pixel to read, in order. */
export type Selection = readonly number[];

/** Rows of the selected samples, interleaved. Only a row of tiles is held, and of strips only a row of pixels. */
export function sampleRows(page: Page, region: Rect, selection: Selection): Iterable<Elements> {
  if (page.compression !== COMPRESSION.oldJpeg) return new Mosaic(page, region, selection).rows();
  const rows = sliceRows(oldJpegRows(page, region.y), region.y, region.y + region.height);
  return selectedRows(page, [rows], region.x, region.width, selection);
}

class Mosaic {
  private readonly blocks: BlockTable;
  /** One for each plane that is read. */
  private readonly planes: { plane: number; decode: BlockDecoder }[];

  constructor(
    private readonly page: Page,
    private readonly region: Rect,
    private readonly selection: Selection,
  ) {
    this.planes = (page.blockSamples === 1 ? selection : [0]).map((plane) => ({ plane, decode: blockDecoder(page) }));
    this.blocks = new BlockTable(page);
  }

  *rows(): Generator<Elements> {
    const { page, region, selection } = this;
    const { blockWidth, blockHeight } = page;
    const [right, bottom] = [region.x + region.width, region.y + region.height];
    const [firstColumn, endColumn] = [Math.floor(region.x / blockWidth), Math.ceil(right / blockWidth)];
    const rowLength = region.width * selection.length;
    const isOneColumn = endColumn === firstColumn + 1;
    const band = allocateElements(page.type, isOneColumn ? 0 : rowLength * Math.min(blockHeight, region.height));

    for (let blockRow = Math.floor(region.y / blockHeight); blockRow * blockHeight < bottom; blockRow++) {
      if (isOneColumn) {
        yield* this.partOfBlock(firstColumn, blockRow);
        continue;
      }
      let count = 0;
      for (let column = firstColumn; column < endColumn; column++) {
        const start = Math.max(0, column * blockWidth - region.x) * selection.length;
        count = 0;
        for (const row of this.partOfBlock(column, blockRow)) band.set(row, start + count++ * rowLength);
      }
      for (let y = 0; y < count; y++) yield band.subarray(y * rowLength, (y + 1) * rowLength);
    }
  }

  private partOfBlock(column: number, row: number): Iterable<Elements> {
    const { page, region } = this;
    const [left, right] = overlap(region.x, region.width, column, page.blockWidth);
    const [top, bottom] = overlap(region.y, region.height, row, page.blockHeight);
    const planes = this.planes.map(({ plane, decode }) => decode(this.blocks.at(column, row, plane), top, bottom));
    return selectedRows(page, planes, left, right - left, this.selection);
  }
}

/** The part of a span that lies in block `index`, counted from the block's start. */
function overlap(start: number, length: number, index: number, blockSize: number): [first: number, end: number] {
  const origin = index * blockSize;
  return [Math.max(0, start - origin), Math.min(blockSize, start + length - origin)];
}

/** `planes` has the rows of one interleaved block, or of one block for each selected sample. */
function* selectedRows(
  page: Page,
  planes: Iterable<Elements>[],
  left: number,
  width: number,
  selection: Selection,
): Generator<Elements> {
  const step = page.blockSamples;
  if (selection.length === step) {
    for (const row of planes[0]) yield row.subarray(left * step, (left + width) * step);
    return;
  }
  const pixels = allocateElements(page.type, width * selection.length);
  const iterators = planes.map((rows) => rows[Symbol.iterator]());
  try {
    for (;;) {
      const rows = iterators.map((iterator) => iterator.next());
      if (rows[0].done) return;
      for (const [k, sample] of selection.entries()) {
        const source =
          step === 1
            ? { samples: rows[k].value, first: left, step }
            : { samples: rows[0].value, first: left * step + sample, step };
        copyLane(source, { samples: pixels, first: k, step: selection.length }, width);
      }
      yield pixels;
    }
  } finally {
    for (const iterator of iterators) iterator.return?.();
  }
}
