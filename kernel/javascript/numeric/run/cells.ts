import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Live } from "../live/live.ts";
import { CELLS, MOST } from "../model/program.ts";

/** The host's view of the memory that `CELLS` lays out. */
export class Cells {
  private readonly words: Int32Array;
  private readonly floats: Float64Array;

  constructor(private readonly live: Live) {
    const { buffer } = live.engine.memory;
    this.words = new Int32Array(buffer, live.cells, CELLS.bytes / 4);
    this.floats = new Float64Array(buffer, live.cells, CELLS.bytes / 8);
  }

  word(offset: number): number {
    return this.words[offset >>> 2];
  }

  setWord(offset: number, value: number): void {
    this.words[offset >>> 2] = value;
  }

  float(offset: number): number {
    return this.floats[offset >>> 3];
  }

  setFloat(offset: number, value: number): void {
    this.floats[offset >>> 3] = value;
  }

  reset(): void {
    this.words.fill(0, CELLS.shapes / 4, CELLS.arguments / 4);
    this.setWord(CELLS.isLeaving, 0);
    this.setWord(CELLS.heldCount, 0);
    this.setWord(CELLS.wantsPause, 0);
  }

  /** Makes the code leave when the import returns. */
  fail(): null {
    this.setWord(CELLS.isLeaving, 1);
    return null;
  }

  get canHold(): boolean {
    return this.word(CELLS.heldCount) < MOST.held;
  }

  /** Keeps an object until the run is over, and makes its address the result. */
  hold(object: Handle): void {
    const count = this.word(CELLS.heldCount);
    this.live.heap.initialize(this.live.cells + CELLS.held + 8 * count, object);
    this.setWord(CELLS.heldCount, count + 1);
    this.setWord(CELLS.result, this.live.heap.objectIn(object));
  }

  releaseHeld(): void {
    for (let at = 0; at < this.word(CELLS.heldCount); at++)
      this.live.heap.release(this.live.cells + CELLS.held + 8 * at);
    this.setWord(CELLS.heldCount, 0);
  }
}
