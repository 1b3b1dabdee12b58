import { stopLiveWorkers } from "../../kernel/session/live-workers.ts";

/** The process still dies of these signals, but only once no file is half saved, on this thread or on a worker. */
export function endCleanlyOnSignals(...more: NodeJS.Signals[]): void {
  for (const signal of ["SIGTERM", "SIGHUP", "SIGQUIT", ...more]) {
    const end = (): void => {
      stopLiveWorkers();
      process.off(signal, end);
      // Windows cannot send a hang-up.
      process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : signal);
    };
    process.on(signal, end);
  }
}
