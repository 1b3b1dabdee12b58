// Turns the engine's stack, which counts in compiled code, into the user's own lines.
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { type Frame, stackText } from "../../runtime/traceback.ts";
import { titleIn, type Unit, type Units } from "./units.ts";

const LONGEST_STACK = 20_000;
const LONGEST_LINE = 160;

/** Reads the stacks of the engine and of its errors. */
export class Traces {
  constructor(
    private readonly backend: Backend,
    private readonly units: Units,
  ) {}

  framesOf(rawStack: string): Frame[] {
    return framesIn(rawStack, (name) => this.units.named(name));
  }

  /** The engine notes a function's place only when it calls another, so that of a loop which was stopped is unknown. */
  framesAtStop(rawStack: string): Frame[] {
    const [innermost, ...callers] = rawStack.split("\n");
    return this.framesOf(this.framesOf(innermost).length > 0 ? callers.join("\n") : rawStack);
  }

  stackText(name: string, message: string, rawStack: string): string {
    return stackText({ name, message, frames: this.framesOf(rawStack) });
  }

  /** Runs no guest code, so it works while the script is being stopped. */
  rawStackOf(error: Handle): string {
    const { engine } = this.backend;
    try {
      return engine.scope(() => {
        const stack = this.backend.kindOf(error) === "Error" ? engine.get(error, "stack") : engine.undefined;
        return engine.typeOf(stack) === "string" ? engine.readString(stack) : "";
      });
    } catch {
      return "";
    }
  }
}

/** Native frames, ours and those inside `eval` are left out. */
function framesIn(stack: string, unitNamed: (name: string) => Unit | undefined): Frame[] {
  const frames: Frame[] = [];
  for (const entry of stack.slice(0, LONGEST_STACK).split("\n")) {
    const [, place = "", line, column] = /^ {4}at (.*):(\d+):(\d+)\)?$/.exec(entry) ?? [];
    const opening = entry.endsWith(")") ? place.indexOf(" (") : -1;
    const name = opening < 0 ? place : place.slice(opening + 2);
    const caller = place.slice(0, Math.max(0, opening)).replace(/^<(eval|anonymous)>$/, "");
    const unit = unitNamed(name);
    const id = `${name}:${line}:${column}`;
    if (unit) frames.push({ id, caller, title: unit.title, text: unit.text, ...positionIn(unit, +line, +column) });
    else if (/^In\[\d+\]|#\d+$/.test(name)) frames.push({ id, caller, title: titleIn(name), line: +line });
  }
  return frames;
}

/** The engine's columns count bytes. */
function positionIn(
  { code, text, sourceOffset }: Unit,
  line: number,
  column: number,
): { line: number; column: number; offset: number } {
  let start = 0;
  for (let skipped = 1; skipped < line && code.includes("\n", start); skipped++) start = code.indexOf("\n", start) + 1;
  const bytes = Math.max(0, line === 1 ? column : column - 1);
  const before = Buffer.from(code.slice(start, start + bytes)).toString("utf8", 0, bytes);
  const offset = Math.max(0, sourceOffset(start + before.length));
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length, column: lines[lines.length - 1].length + 1, offset };
}

/** The source near a frame's place. `owner` is what stands before a member there, such as `a.b.`. */
export function textAround(frame: Frame | undefined): { before: string; owner: string; after: string } {
  const { text = "", offset = 0 } = frame ?? {};
  const before = text.slice(Math.max(0, offset - LONGEST_LINE), offset);
  const owner = /(?<![.\p{ID_Continue}$])(?:[\p{ID_Continue}$]+\.)*$/u.exec(before)?.[0] ?? "";
  return { before, owner, after: text.slice(offset, offset + LONGEST_LINE) };
}
