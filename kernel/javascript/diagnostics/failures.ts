import { GuestException, type Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { textOf } from "../../../bindings/quickjs/from-guest.ts";
import { howToRaise } from "../../api/remedies.ts";
import { plainFailure, stopFailure } from "../../link/failures.ts";
import type { Failure } from "../../link/protocol.ts";
import { adviceOnLimit } from "../../runtime/memory-meter.ts";
import { Stopped } from "../../runtime/scheduler.ts";
import type { Realm } from "../../worker/realm.ts";
import { LONGEST_TEXT } from "../inspect/reflector.ts";
import { inspectValue } from "../inspect/render.ts";
import { codeFrame, type Frame, frameLines, framesIn, type Paint } from "../sources/traces.ts";
import { withHint } from "./hints.ts";

const MOST_CAUSES = 3;
const STYLES = { red: [31, 39], dim: [2, 22] };

/** Says what went wrong, and where in the user's code. */
export class Failures {
  constructor(private readonly realm: Realm) {}

  describe(error: unknown): Failure {
    const { scheduler, signals } = this.realm;
    if (error instanceof Stopped || signals.stop) {
      const failure = stopFailure(signals.stop ?? "interrupt", signals.passedLimitMs);
      const trace = error instanceof Stopped ? this.withoutStalePlace(error.trace) : "";
      const located = this.located(failure.name, failure.message, trace);
      if (signals.stop === "timeout") {
        const advice = `That is the time limit; ${howToRaise("time", this.realm.settings.frontEnd)}`;
        located.traceback.push(advice);
        located.stack += `\n${advice}`;
      }
      return { ...failure, ...located };
    }
    if (!(error instanceof GuestException)) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      return this.located(name, message, "");
    }
    try {
      return scheduler.runTask(() => this.describeThrown(error.value, MOST_CAUSES));
    } catch (second) {
      return signals.stop
        ? this.describe(second)
        : plainFailure("Error", "The script threw a value that cannot be shown");
    }
  }

  /** An error's `stack` as Node would have it. */
  stackText(name: string, message: string, rawStack: string): string {
    return [headingOf(name, message), ...frameLines(this.framesOf(rawStack))].join("\n");
  }

  /** Runs no guest code, so it works while the script is being stopped. */
  rawStackOf(error: Handle): string {
    const { engine, backend } = this.realm;
    try {
      return engine.scope(() => {
        const stack = backend.kindOf(error) === "Error" ? engine.get(error, "stack") : engine.undefined;
        return engine.typeOf(stack) === "string" ? engine.readString(stack) : "";
      });
    } catch {
      return "";
    }
  }

  /** The engine notes a function's place only when it calls another, so that of a loop which was stopped is unknown. */
  private withoutStalePlace(rawStack: string): string {
    const [innermost, ...callers] = rawStack.split("\n");
    return this.framesOf(innermost).length > 0 ? callers.join("\n") : rawStack;
  }

  private describeThrown(thrown: Handle, causesLeft: number): Failure {
    const { engine, backend, reflector } = this.realm;
    // With no room for an error, the engine throws null.
    const isHeapFull = engine.typeOf(thrown) === "null" && engine.wasNearlyFull();
    if (isHeapFull) return this.heapFull("");
    if (backend.kindOf(thrown) !== "Error") {
      const text = inspectValue(this.realm, thrown, { colors: false });
      const message = engine.typeOf(thrown) === "string" ? textOf(backend, thrown, LONGEST_TEXT) : text;
      return this.located("Error", message, engine.readString(this.realm.guest.call("stackOfThrown", thrown)));
    }
    const [name, message] = ["name", "message"].map((key) => textOf(backend, engine.get(thrown, key), LONGEST_TEXT));
    const stack = this.rawStackOf(thrown);
    if (name === "InternalError" && message === "out of memory") return this.heapFull(stack);
    // The fault is in the command line, and not at any place in the script.
    if (name === "UsageError") return this.located(name, message, "");
    const className = (name === "Error" && reflector.classNameOf(thrown)) || name;
    const failure = this.located(className, withHint(this.realm, name, message, this.framesOf(stack)[0]), stack);
    const cause = engine.get(thrown, "cause");
    if (causesLeft > 0 && engine.typeOf(cause) !== "undefined") {
      const [heading, ...rest] = this.describeThrown(cause, causesLeft - 1).traceback;
      failure.traceback.push(`Caused by ${heading}`, ...rest);
    }
    return failure;
  }

  private heapFull(stack: string): Failure {
    this.realm.shedResults();
    const advice = adviceOnLimit(this.realm.settings.memoryMb, this.realm.settings.frontEnd);
    return this.located("OutOfMemoryError", `Out of memory: the script's heap is full. ${advice}`, stack);
  }

  private located(fullName: string, fullMessage: string, rawStack: string): Omit<Failure, "stop"> {
    const [name, message] = [fullName, fullMessage].map((text) => text.slice(0, LONGEST_TEXT));
    const { kind, colorLevel } = this.realm.settings.display;
    const paint: Paint = (style, text) =>
      colorLevel > 0 || kind === "notebook" ? `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m` : text;
    const frames = this.framesOf(rawStack);
    const traceback = [
      ...headingOf(paint("red", name), message).split("\n"),
      ...(frames.length > 0 ? codeFrame(frames[0], paint) : []),
      ...frameLines(frames).map((line) => paint("dim", line)),
    ];
    return { name, message, traceback, stack: this.stackText(name, message, rawStack) };
  }

  framesOf(rawStack: string): Frame[] {
    return framesIn(rawStack, (name) => this.realm.units.named(name));
  }
}

function headingOf(name: string, message: string): string {
  return message ? `${name}: ${message}` : name;
}
