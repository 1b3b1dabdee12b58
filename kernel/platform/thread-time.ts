// Node 20 cannot tell one thread's processor time. Linux can, and elsewhere there is nothing here.
import { readFileSync, readlinkSync } from "node:fs";

/** A file from which any thread can read the time of the calling one. */
export function ownTimeFile(): string | undefined {
  try {
    return `/proc/${readlinkSync("/proc/thread-self")}/schedstat`;
  } catch {
    return undefined;
  }
}

/** In milliseconds. Undefined where the kernel keeps no such count. */
export function processorTimeIn(file: string): number | undefined {
  try {
    return Number.parseInt(readFileSync(file, "latin1"), 10) / 1e6 || undefined;
  } catch {
    return undefined;
  }
}
