import type { MimeBundle } from "../api/events.ts";
import type { Completions, Interpreter } from "../api/interpreter.ts";

const POLL_MS = 200;

/**
 * Completion and help. Requests are served in order, so an answer that waits for the compiler to warm up would hold
 * back the cells behind it. It is given up instead.
 */
export class HelpDesk {
  private readonly interpreter: Promise<Interpreter>;
  private waitingCells: number = 0;

  constructor(interpreter: Promise<Interpreter>) {
    this.interpreter = interpreter;
  }

  cellQueued(): void {
    this.waitingCells++;
  }

  cellStarted(): void {
    this.waitingCells--;
  }

  async complete(code: string, cursor: number): Promise<Completions> {
    const answer = (await this.interpreter).complete(code, cursor);
    return (await this.unlessInTheWay(answer)) ?? { start: cursor, end: cursor, items: [] };
  }

  async inspect(code: string, cursor: number): Promise<MimeBundle | undefined> {
    return this.unlessInTheWay((await this.interpreter).inspect(code, cursor));
  }

  private unlessInTheWay<T>(answer: Promise<T>): Promise<T | undefined> {
    let timer: NodeJS.Timeout;
    const givenUp = new Promise<undefined>((giveUp) => {
      timer = setInterval(() => this.waitingCells > 0 && giveUp(undefined), POLL_MS).unref();
    });
    return Promise.race([answer, givenUp]).finally(() => clearInterval(timer));
  }
}
