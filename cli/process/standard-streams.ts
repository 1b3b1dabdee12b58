import { setTimeout as delay } from "node:timers/promises";
import { causeOf } from "../../stdlib/core/files/file-errors.ts";

export const STATUS = { done: 0, failed: 1, usage: 2, interrupted: 130 } as const;

/** After Ctrl-C, a reader that has stopped reading must not keep the process. */
const PATIENCE_WHEN_INTERRUPTED_MS = 200;

/** A reader that has seen enough, such as `head`, is no failure. A full disk is. */
export function endWhenOutputFails(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") process.exit(STATUS.done);
      if (stream === process.stdout) process.stderr.write(`gluepad: Cannot write the output: ${causeOf(error)}\n`);
      process.exit(STATUS.failed);
    });
  }
}

/** Ends the process once its output is written, whatever a plugin has left running. */
export async function exit(status: number): Promise<never> {
  process.on("SIGINT", () => process.exit(STATUS.interrupted));
  const written = Promise.all([process.stdout, process.stderr].map(flushed));
  await (status === STATUS.interrupted ? Promise.race([written, delay(PATIENCE_WHEN_INTERRUPTED_MS)]) : written);
  process.exit(status);
}

/** Settles when there is room for more output. */
export async function drained(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) if (stream.writableNeedDrain) await flushed(stream);
}

/** A write that fails ends the process, so then this never settles. */
function flushed(stream: NodeJS.WriteStream): Promise<void> {
  return new Promise((resolve) => stream.write("", (error) => error || resolve()));
}
