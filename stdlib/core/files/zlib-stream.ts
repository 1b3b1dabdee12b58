// node:zlib's synchronous functions take a whole stream in one call, which no interrupt or memory limit reaches.
// minizlib drives the same code piece by piece.

import type * as Minizlib from "minizlib";
import { checkInterrupt } from "../host.ts";
import { loadPackaged } from "./packaged.ts";

/** Deflate expands by at most 1,032 to 1, so one step gives at most 8 MB. */
const STEP_BYTES = 8192;

export function minizlib(): typeof Minizlib {
  return loadPackaged("minizlib");
}

/**
 * Passes `input` through `stream`, only as far as the output is read. With `ends` the stream is finished after the
 * last piece, which flushes a compressor and makes a decompressor fail on data that is cut off.
 */
export function* pump(
  stream: Minizlib.Zlib,
  input: Iterable<Uint8Array>,
  ends: boolean,
  explain: (error: Error) => Error = (error: Error): Error => error,
): Generator<Uint8Array> {
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  stream.on("data", (chunk) => output.push(chunk));
  stream.on("error", (error) => {
    failure = error as Error;
  });
  try {
    for (const chunk of input) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        checkInterrupt();
        stream.write(Buffer.from(chunk.buffer, chunk.byteOffset + at, Math.min(STEP_BYTES, chunk.length - at)));
        if (failure) throw explain(failure);
        yield* output.splice(0);
      }
    }
    if (ends) stream.end();
    if (failure) throw explain(failure);
    yield* output;
  } finally {
    stream.close();
  }
}
