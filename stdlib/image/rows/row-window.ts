import type { Address } from "../../compute/workspace.ts";
import { allocate, checkInterrupt } from "../../core/host.ts";
import { type Border, borderIndex } from "./border.ts";
import { BLOCK_BYTES } from "./row-memory.ts";
import type { RowStream } from "./row-stream.ts";

export interface WindowShape {
  /** How many consecutive rows are in use at once. */
  readonly rows: number;
  /** How many pixels are read before the start of a row, and after its end. */
  readonly left: number;
  readonly right: number;
  readonly border: Border;
}

/** A ring of the latest rows of a stream, which continues them beyond the picture's edges. */
export class RowWindow {
  private readonly firstSlot: Address;
  private readonly slotBytes: number;
  private readonly zeros: Address;
  private readonly heldRows: Float64Array;
  /** Pairs of a column beyond the edge and the column that stands for it. */
  private readonly margins: Int32Array;

  constructor(
    private readonly source: RowStream,
    private readonly shape: WindowShape,
  ) {
    const { memory, width, height } = source;
    const { left, right, border } = shape;
    const slots = Math.min(shape.rows, height);
    const leftBytes = memory.rowBytes(left);
    this.slotBytes = leftBytes + memory.rowBytes(width + right) + BLOCK_BYTES;
    const start = memory.workspace.claim((slots + 1) * this.slotBytes);
    memory.workspace.view("u8").fill(0, start, start + (slots + 1) * this.slotBytes);
    this.zeros = start + leftBytes;
    this.firstSlot = this.zeros + this.slotBytes;
    this.heldRows = allocate(Float64Array, slots).fill(Number.NaN);

    this.margins = allocate(Int32Array, 2 * (left + right));
    for (let k = 0; k < left + right; k++) {
      const col = k < left ? k - left : width + k - left;
      this.margins[2 * k] = col;
      this.margins[2 * k + 1] = borderIndex(col, width, border);
    }
  }

  /** The address of the first pixel of any row, inside the picture or not. */
  at(row: number): Address {
    const sourceRow = borderIndex(row, this.source.height, this.shape.border);
    if (sourceRow < 0) return this.zeros;
    const slots = this.heldRows.length;
    // Where only some rows are held, two that the border brings together could compete for a slot.
    const key = slots === this.source.height ? sourceRow : row;
    const slot = key - Math.floor(key / slots) * slots;
    const address = this.firstSlot + slot * this.slotBytes;
    if (this.heldRows[slot] !== sourceRow) {
      checkInterrupt();
      this.source.read(sourceRow, address);
      this.fillMargins(address);
      this.heldRows[slot] = sourceRow;
    }
    return address;
  }

  private fillMargins(address: Address): void {
    const { margins } = this;
    const { values, valueBytes } = this.source.memory;
    const first = address / valueBytes;
    for (let k = 0; k < margins.length; k += 2) {
      values[first + margins[k]] = margins[k + 1] < 0 ? 0 : values[first + margins[k + 1]];
    }
  }
}
