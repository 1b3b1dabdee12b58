import type { Signals } from "../link/signals.ts";

/** The signals of the workers that have not been ended. */
export const liveWorkers: Set<Signals> = new Set();

/** For a process that is about to end, which would cut a worker off in the middle of a save. */
export function stopLiveWorkers(): void {
  for (const signals of liveWorkers) signals.stopForGood();
}

// Unlike a listener for a signal, this changes nothing about when or how the host ends.
process.on("exit", stopLiveWorkers);
