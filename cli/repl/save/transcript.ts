import type { CellResult, SandboxEvents } from "../../../kernel/api/events.ts";

export type RecordedOutput = SandboxEvents["stream"] | SandboxEvents["display"];

export interface Cell {
  count: number;
  code: string;
  outputs: RecordedOutput[];
  result?: CellResult;
  /** The text, at the time, of the file that the cell loaded. */
  loaded?: string;
}

/** In characters. Without a bound, a loop that prints for ever would fill the memory that its limit protects. */
const KEPT_PER_CELL = 8_000_000;
const CUT_SHORT: RecordedOutput = { name: "stderr", text: "The rest of this cell's output was too long to keep.\n" };

/** What was run and what it showed, for `.save`. */
export class Transcript {
  readonly cells: Cell[] = [];
  private kept: number = 0;

  begin(code: string): Cell {
    const cell = { count: this.cells.length + 1, code, outputs: [] };
    this.cells.push(cell);
    this.kept = 0;
    return cell;
  }

  stream({ name, text }: SandboxEvents["stream"]): void {
    const outputs = this.roomFor(text.length);
    const last = outputs?.at(-1);
    if (last && "name" in last && last.name === name) last.text += text;
    else outputs?.push({ name, text });
  }

  display(event: SandboxEvents["display"]): void {
    const size = JSON.stringify(event).length;
    if (!event.update) {
      this.roomFor(size)?.push(event);
      return;
    }
    for (const { outputs } of this.cells) {
      const index = outputs.findIndex((output) => "id" in output && output.id === event.id);
      if (index < 0) continue;
      const growth = size - JSON.stringify(outputs[index]).length;
      if (growth <= 0 || this.roomFor(growth)) outputs[index] = event;
    }
  }

  clear(): void {
    this.cells.at(-1)?.outputs.splice(0);
    this.kept = 0;
  }

  private roomFor(size: number): RecordedOutput[] | undefined {
    const outputs = this.cells.at(-1)?.outputs;
    if (this.kept > KEPT_PER_CELL) return undefined;
    this.kept += size;
    if (this.kept <= KEPT_PER_CELL) return outputs;
    outputs?.push(CUT_SHORT);
    return undefined;
  }
}
