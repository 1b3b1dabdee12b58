// Turns the engine's stack, which counts in compiled code, into the user's own lines.
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { type Frame, stackText } from "../../runtime/traceback.ts";
import { offsetIn, titleIn, type Unit, type Units } from "./units.ts";

const LONGEST_STACK = 20_000;
const LONGEST_LINE = 160;
const TIER_FRAME = "    at run (<gluepad>";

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
  // The frame of a continuation has the place, and that of its hot spot the function's name.
  let standIn: Frame | undefined;
  const entries = stack.slice(0, LONGEST_STACK).split("\n");
  for (const [depth, entry] of entries.entries()) {
    const [, place = "", line, column] = /^ {4}at (.*):(\d+):(\d+)\)?$/.exec(entry) ?? [];
    const opening = entry.endsWith(")") ? place.indexOf(" (") : -1;
    const name = opening < 0 ? place : place.slice(opening + 2);
    const caller = place.slice(0, Math.max(0, opening)).replace(/^<(eval|anonymous)>$/, "");
    const unit = unitNamed(name);
    if (unit ? unit.isHidden : !/^In\[\d+\]|#\d+$/.test(name)) continue;
    if (standIn) standIn.caller = caller;
    else if (unit) frames.push(frameAt(unit, offsetIn(unit, +line, +column), caller));
    else frames.push({ id: `${name}:${line}:${column}`, caller, title: titleIn(name), line: +line });
    // A function that was made in a continuation has its unit, but is called from elsewhere.
    standIn = unit?.standsIn && entries[depth + 1]?.startsWith(TIER_FRAME) ? frames.at(-1) : undefined;
  }
  return frames;
}

export function frameAt({ firstSpot, title, text }: Unit, at: number, caller: string = ""): Frame {
  const offset = Math.max(0, at);
  const lines = text.slice(0, offset).split("\n");
  const column = lines[lines.length - 1].length + 1;
  return { id: String(firstSpot + offset), caller, title, text, line: lines.length, column, offset };
}

/** The source near a frame's place. `owner` is what stands before a member there, such as `a.b.`. */
export function textAround(frame: Frame | undefined): { before: string; owner: string; after: string } {
  const { text = "", offset = 0 } = frame ?? {};
  const before = text.slice(Math.max(0, offset - LONGEST_LINE), offset);
  const owner = /(?<![.\p{ID_Continue}$])(?:[\p{ID_Continue}$]+\.)*$/u.exec(before)?.[0] ?? "";
  return { before, owner, after: text.slice(offset, offset + LONGEST_LINE) };
}
