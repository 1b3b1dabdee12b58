import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { LONGEST_TEXT } from "../../runtime/failures.ts";
import type { Fault } from "../../runtime/traceback.ts";
import type { Printer } from "../inspect/printer.ts";
import type { Traces } from "../sources/traces.ts";
import { withHint } from "./hints.ts";

const MOST_CAUSES = 3;

/** Says what a script threw, and where in the user's code. */
export class Faults {
  /** `onHeapFull` makes room, and gives the message. */
  constructor(
    private readonly printer: Printer,
    private readonly traces: Traces,
    private readonly onHeapFull: () => string,
  ) {}

  of(thrown: Handle, causesLeft: number = MOST_CAUSES): Fault {
    const { reflector } = this.printer;
    const { engine, backend, guest } = reflector;
    // With no room for an error, the engine throws null.
    if (engine.typeOf(thrown) === "null" && engine.wasNearlyFull()) return this.heapFull("");
    if (backend.kindOf(thrown) !== "Error") {
      const text = this.printer.inspect(thrown, { colors: false });
      const message = engine.typeOf(thrown) === "string" ? backend.support.textOf(thrown, LONGEST_TEXT) : text;
      return {
        name: "Error",
        message,
        frames: this.traces.framesOf(engine.readString(guest.call("stackOfThrown", thrown))),
      };
    }
    const [name, message] = ["name", "message"].map((key) =>
      backend.support.textOf(engine.get(thrown, key), LONGEST_TEXT),
    );
    const stack = this.traces.rawStackOf(thrown);
    if (name === "InternalError" && message === "out of memory" && engine.wasRefused()) return this.heapFull(stack);
    // The fault is in the command line, and not at any place in the script.
    if (name === "UsageError") return { name, message, frames: [] };
    const frames = this.traces.framesOf(stack);
    const cause = engine.get(thrown, "cause");
    return {
      name: (name === "Error" && reflector.classNameOf(thrown)) || name,
      message: withHint(reflector, name, message, frames[0]),
      frames,
      cause: causesLeft > 0 && engine.typeOf(cause) !== "undefined" ? this.of(cause, causesLeft - 1) : undefined,
    };
  }

  private heapFull(stack: string): Fault {
    return { name: "OutOfMemoryError", message: this.onHeapFull(), frames: this.traces.framesOf(stack) };
  }
}
