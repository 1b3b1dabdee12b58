import { OutOfMemoryError } from "../api/errors.ts";
import { howToRaise } from "../api/remedies.ts";
import { plainFailure, stopFailure } from "../link/failures.ts";
import type { Failure, Settings } from "../link/protocol.ts";
import type { Signals } from "../link/signals.ts";
import type { Language } from "./language.ts";
import type { MemoryMeter } from "./memory-meter.ts";
import { Stopped } from "./scheduler.ts";
import { type Fault, stackText, tracebackOf } from "./traceback.ts";

/** Of a name or a message. */
export const LONGEST_TEXT = 100_000;

/** Says what went wrong, whether the script failed, was stopped or could not start. */
export class Failures {
  constructor(
    private readonly settings: Settings,
    private readonly signals: Signals,
    private readonly memory: Pick<MemoryMeter, "hasRefusedWith">,
    private readonly language: () => Pick<Language<unknown>, "explain" | "framesAtStop"> | undefined,
  ) {}

  describe(error: unknown): Failure {
    if (error instanceof Stopped || this.signals.stop) return this.stopped(error instanceof Stopped ? error.trace : "");
    try {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      const failure = this.located(this.language()?.explain(error) ?? { name, message, frames: [] });
      const isRefusal = failure.name === "OutOfMemoryError" && this.memory.hasRefusedWith(failure.message);
      return { ...failure, isLimit: isRefusal || error instanceof OutOfMemoryError };
    } catch (second) {
      return this.signals.stop
        ? this.describe(second)
        : plainFailure("Error", "The script threw a value that cannot be shown");
    }
  }

  private stopped(trace: string): Failure {
    const { stop = "interrupt", passedLimitMs } = this.signals;
    const { name, message, isLimit } = stopFailure(stop, passedLimitMs);
    const failure = this.located({ name, message, frames: this.language()?.framesAtStop(trace) ?? [] });
    if (stop === "timeout") {
      const advice = `That is the time limit; ${howToRaise("time", this.settings.frontEnd)}`;
      failure.traceback.push(advice);
      failure.stack += `\n${advice}`;
    }
    return { ...failure, stop, isLimit };
  }

  private located(whole: Fault): Failure {
    const fault = shortened(whole);
    const { kind, colorLevel } = this.settings.display;
    const traceback = tracebackOf(fault, colorLevel > 0 || kind === "notebook");
    return { name: fault.name, message: fault.message, traceback, stack: stackText(fault) };
  }
}

function shortened({ name, message, frames, cause }: Fault): Fault {
  return {
    name: name.slice(0, LONGEST_TEXT),
    message: message.slice(0, LONGEST_TEXT),
    frames,
    cause: cause && shortened(cause),
  };
}
