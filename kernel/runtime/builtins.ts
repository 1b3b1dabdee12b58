// What the built-ins of every language ask of the worker.
import type { Entry, GlueMap } from "../../bindings/glue/map.ts";
import { helpOn, noHelpMessage } from "../library/help.ts";
import type { Loan } from "./language.ts";

const LONGEST_LABEL = 200;

export interface SharedBuiltins {
  clear(wait: boolean): void;
  progress(id: number, label: string, done: number, total: number): void;
  prompt(message: string): string;
  parseArguments(options: unknown, description: string): object;
  now(): number;
}

export function sharedBuiltins(loan: Pick<Loan, "output" | "ask" | "scriptArguments">): SharedBuiltins {
  const { output, ask, scriptArguments } = loan;
  const origin = process.uptime();
  return {
    clear: (wait) => output.clear(wait),
    progress: (id, label, done, total) => {
      if (!(Number.isFinite(done) && Number.isFinite(total) && total >= 0)) {
        throw new RangeError(`A progress bar needs finite numbers, not ${done} of ${total}`);
      }
      output.progress({ id: `script ${id}`, label: label.slice(0, LONGEST_LABEL), done, total }, false);
    },
    prompt: (message) => ask({ kind: "prompt", message }),
    parseArguments: (options, description) => scriptArguments.parse(options, description),
    now: () => 1000 * (process.uptime() - origin),
  };
}

/** A notebook's displays outlive the kernel, so a count would not do. */
export function newDisplayId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(1);
}

/** Says whether there was help on an entry. For a name without any, it throws. */
export function showHelp(
  { output, settings }: Pick<Loan, "output" | "settings">,
  map: GlueMap,
  subject: string | Entry | undefined,
): boolean {
  const topic = typeof subject === "string" ? subject.slice(0, LONGEST_LABEL) : subject;
  const data = helpOn(map, topic, settings.display.columns);
  if (data) output.display(newDisplayId(), false, () => ({ data, metadata: {} }));
  else if (typeof topic === "string") throw new RangeError(noHelpMessage(map, topic));
  return data !== undefined;
}
