// node:zlib's synchronous functions take a whole stream in one call, which no interrupt or memory limit reaches.
// minizlib drives the same code piece by piece.
import { createRequire } from "node:module";
import type * as Minizlib from "minizlib";
import { checkInterrupt } from "../../../runtime/host.ts";
import { bytesOf, CHUNK_BYTES, type Chunks } from "../bytes/chunks.ts";
import { damaged } from "../codec.ts";

/** Deflate expands by at most 1,032 to 1, so one step gives at most 8 MB. */
const INFLATE_STEP_BYTES = 8192;

/** Higher levels take several times as long on photographs, and save a few percent. */
const DEFLATE_LEVEL = 2;

let library: typeof Minizlib | undefined;

function minizlib(): typeof Minizlib {
  library ??= createRequire(import.meta.url)("minizlib") as typeof Minizlib;
  return library;
}

/** Decompresses a zlib stream only as far as its output is read. */
export function inflate(input: Chunks): Chunks {
  const { Inflate } = minizlib();
  const stream = new Inflate({});
  const explain = (error: Error): Error => damaged(`its deflate data is invalid (${error.message})`);
  return pump(stream, input, INFLATE_STEP_BYTES, explain);
}

/** Compresses to a zlib stream. */
export function* deflate(input: Chunks): Generator<Uint8Array> {
  const { Deflate } = minizlib();
  yield* pump(new Deflate({ level: DEFLATE_LEVEL }), input, CHUNK_BYTES, (error) => error, true);
}

function* pump(
  stream: Minizlib.Zlib,
  input: Chunks,
  stepBytes: number,
  explain: (error: Error) => Error,
  flushes: boolean = false,
): Generator<Uint8Array> {
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  stream.on("data", (chunk) => output.push(chunk));
  stream.on("error", (error) => {
    failure = error as Error;
  });
  try {
    for (const chunk of input) {
      for (let at = 0; at < chunk.length; at += stepBytes) {
        checkInterrupt();
        stream.write(bytesOf(chunk.subarray(at, at + stepBytes)));
        if (failure) throw explain(failure);
        yield* output.splice(0);
      }
    }
    if (flushes) stream.end();
    yield* output;
  } finally {
    stream.close();
  }
}
