import { constants } from "node:os";

const BRACKETED_PASTE_ON = "\x1b[?2004h";
/** Bracketed paste off, plain style, wrapping on, cursor shown. */
const AS_A_SHELL_EXPECTS = "\x1b[?2004l\x1b[0m\x1b[?7h\x1b[?25h";

/** Holds the terminal in raw mode, and gives it back however the process stops or ends. */
export class RawMode {
  private active: boolean = false;

  /** `onLeave` takes down whatever is being redrawn, and `onReturn` puts it back. */
  constructor(
    private readonly onLeave: () => void,
    private readonly onReturn: () => void,
  ) {
    process.on("exit", () => this.leave());
    for (const signal of ["SIGTERM", "SIGHUP", "SIGQUIT"] as const) {
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    }
    process.on("SIGTSTP", this.stopOnSignal);
    this.enter();
  }

  /** Lends the terminal to a blocking job, such as an editor. */
  lend<Result>(job: () => Result): Result {
    this.leave();
    try {
      return job();
    } finally {
      this.enter();
      this.onReturn();
    }
  }

  /** Stops the whole process group, as Ctrl-Z does outside raw mode: under `npm start` the shell waits for npm. */
  suspend(): void {
    if (process.platform !== "win32") this.stop(0);
  }

  leave(): void {
    if (!this.active) return;
    this.active = false;
    this.onLeave();
    process.stdout.write(AS_A_SHELL_EXPECTS);
    process.stdin.setRawMode(false);
  }

  private enter(): void {
    this.active = true;
    process.stdin.setRawMode(true);
    process.stdout.write(BRACKETED_PASTE_ON);
  }

  private readonly stopOnSignal: () => void = () => this.stop(process.pid);

  private stop(target: number): void {
    // Only a signal that has no listener stops the process. `kill` returns when it has been continued.
    process.off("SIGTSTP", this.stopOnSignal);
    this.lend(() => process.kill(target, "SIGTSTP"));
    process.on("SIGTSTP", this.stopOnSignal);
  }
}
