import type { Backend } from "../../bindings/lua/backend.ts";
import { LuaException } from "../../bindings/lua/binary/engine.ts";
import { nearestName } from "../../common/nearest-name.ts";
import type { Fault } from "../runtime/traceback.ts";
import { type Chunks, WITHHELD } from "./chunks.ts";
import type { LiveValues } from "./live.ts";
import type { Printer } from "./printer.ts";

/** Says what a script threw, and where in the user's code. */
export class Faults {
  /** `onHeapFull` makes room, and gives the message. */
  constructor(
    private readonly backend: Backend,
    private readonly parts: { chunks: Chunks; printer: Printer; live: LiveValues },
    private readonly onHeapFull: () => string,
  ) {}

  /** Undefined for an error that does not come from a script. */
  of(error: unknown): Fault | undefined {
    const { chunks, printer } = this.parts;
    if (error instanceof SyntaxError) {
      const [, title, line] = /^(.*?):(\d+): /.exec(error.message) ?? [];
      const levels = title ? [{ title, line: Number(line), name: "", isMain: true }] : [];
      return { name: error.name, message: error.message, frames: chunks.framesOf(levels) };
    }
    if (!(error instanceof LuaException)) return undefined;
    const frames = chunks.framesOf(error.trace);
    if (error.isOutOfMemory) return { name: "OutOfMemoryError", message: this.onHeapFull(), frames };
    const { name = "Error", message } = this.backend.reader.headingOf(error.value) ?? {
      message: printer.inspect(error.value),
    };
    // The fault is in the command line, and not at any place in the script.
    if (name === "UsageError") return { name, message, frames: [] };
    const { text = "", line = 0 } = frames[0] ?? {};
    return { name, message: message + this.hintOn(message, text.split("\n", line).at(-1) ?? ""), frames };
  }

  /** For Lua's own message about a name that is `nil`. */
  private hintOn(message: string, line: string): string {
    const [, kind, name] = /a nil value \((global|method|field) '(\w+)'\)$/.exec(message.slice(-200)) ?? [];
    if (!name) return "";
    if (kind === "global" && WITHHELD.includes(name)) return `. The sandbox has no ${name}`;
    const owner =
      kind === "global"
        ? []
        : new RegExp(`(?<![\\w.:])([\\w.]+)[.:]${name}\\b`).exec(line.slice(0, 1000))?.[1].split(".");
    const known = owner && this.parts.live.members(owner)?.names.map((one) => one.name);
    const nearest = nearestName(name, known ?? []);
    return nearest === undefined || nearest === name ? "" : `. Did you mean ${nearest}?`;
  }
}
