import { once } from "node:events";
import { fstatSync } from "node:fs";
import { piecesOf, readFrames } from "../pipe/frames.ts";
import { type Incoming, PipeServer } from "../pipe/server.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";
import { STATUS } from "../process/standard-streams.ts";

/** The number is the protocol's version. */
const GREETING = "gluepad pipe 1\n";

/** `gluepad pipe`: serves one sandbox to the Python package, until standard input ends. */
export async function servePipe(): Promise<number> {
  const input = fstatSync(0);
  if (input.isFile() || input.isCharacterDevice()) {
    process.stderr.write("gluepad: pipe serves the Python package, and needs a pipe as its input\n");
    return STATUS.usage;
  }
  endCleanlyOnSignals();
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  // What a plugin prints must not land among the frames.
  stdout.write = stderr.write.bind(stderr);
  write(GREETING);
  let draining: Promise<unknown> | undefined;
  const server = new PipeServer((frame) => {
    for (const piece of piecesOf(frame)) write(piece);
    if (!stdout.writableNeedDrain) return undefined;
    draining ??= once(stdout, "drain").finally(() => {
      draining = undefined;
    });
    return draining;
  });
  await readFrames<Incoming>(0, (frame) => server.receive(frame)).finally(() => server.close());
  return STATUS.done;
}
