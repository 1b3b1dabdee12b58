import { setImmediate as nextTurn } from "node:timers/promises";
import { OutOfMemoryError, SandboxError, TimeoutError } from "../../kernel/api/errors.ts";
import type { SandboxOptions } from "../../kernel/api/options.ts";
import { startedBy } from "../../kernel/api/remedies.ts";
import { newError } from "../../kernel/link/failures.ts";
import { Blocking } from "../../kernel/session/host-calls.ts";
import { Sandbox } from "../../kernel/session/sandbox.ts";
import { sanitize } from "../terminal/sanitize.ts";
import { asLines, plainText } from "../terminal/text.ts";
import type { Frame } from "./frames.ts";
import { decode, type Encoded, encode } from "./values.ts";

type Options = SandboxOptions & { memoryMb: number };
type Answer = { type: "answer"; call: number } & ({ value: Encoded } | { error: { name: string; message: string } });

/** Each of the first three gets a `result` or an `error`, and an `interrupt` gets an `interrupted`, in order. */
export type Incoming =
  | { type: "start"; options: Encoded }
  | { type: "evaluate"; code: string; globals?: Encoded }
  | { type: "reset" }
  | { type: "interrupt" }
  | Answer;

type Outgoing =
  | { type: "result"; value: Encoded }
  /** `limit` is never set for what a script threw, whatever its name. */
  | { type: "error"; name: string; message: string; stack?: string; limit?: string }
  | { type: "interrupted" }
  | { type: "output"; name: "stdout" | "stderr"; text: string }
  | { type: "call"; call: number; function: number; args: Encoded }
  | { type: "release"; function: number };

const LIMITS = { time: TimeoutError, memory: OutOfMemoryError, crash: SandboxError };

/** One sandbox, for the program at the other end of a pipe. */
export class PipeServer {
  private sandbox: Sandbox | undefined;
  private mostBytes: number = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private lastCall: number = 0;
  /** A script waits for one call at a time. An answer to an earlier one comes after the script was stopped. */
  private takeAnswer: (answer: Frame<Answer>) => void = () => {};
  private readonly dropped: FinalizationRegistry<number> = new FinalizationRegistry((id) =>
    this.send({ type: "release", function: id }),
  );

  /** `write` gives a promise when the pipe is full. */
  constructor(private readonly write: (frame: Frame<Outgoing>) => Promise<unknown> | undefined) {}

  receive({ message, buffers }: Frame<Incoming>): void {
    if (message.type === "answer") {
      if (message.call === this.lastCall) this.takeAnswer({ message, buffers });
    } else if (message.type === "interrupt") {
      // A request that came in the same read has yet to begin.
      const stopped = nextTurn().then(() => this.sandbox?.interrupt());
      this.queue = Promise.all([this.queue, stopped]).then(() => void this.send({ type: "interrupted" }));
    } else {
      this.queue = this.queue.then(() => this.reply(() => this.carryOut({ message, buffers })));
    }
  }

  async close(): Promise<void> {
    await this.sandbox?.dispose();
  }

  private async reply(work: () => Promise<unknown>): Promise<void> {
    let hasValue = false;
    try {
      const [value, buffers]: [unknown, Uint8Array[]] = [await work(), []];
      hasValue = true;
      this.send({ type: "result", value: encode(value, buffers, this.mostBytes) }, buffers);
    } catch (error) {
      const { name, message } = error as Error;
      // The stack of a value that cannot be written out is our own.
      const stack = (!hasValue && (error as Error).stack) || `${name}: ${message}`;
      const [limit] = Object.entries(LIMITS).find(([, Limit]) => error instanceof Limit) ?? [];
      this.send({ type: "error", name, message: printable(message), stack: printable(stack), limit });
    }
  }

  private async carryOut({ message, buffers }: Frame<Incoming>): Promise<unknown> {
    if (message.type === "start") return this.start(this.decode(message.options, buffers) as Options);
    if (!this.sandbox) throw new Error("The first request must be start");
    if (message.type === "reset") return this.sandbox.reset();
    if (message.type !== "evaluate") throw new Error(`There is no request ${JSON.stringify(message.type)}`);
    const globals = message.globals && this.decode(message.globals, buffers);
    return this.sandbox.evaluate(message.code, { globals: globals as Record<string, unknown> | undefined });
  }

  private async start(options: Options): Promise<void> {
    const print = (name: "stdout" | "stderr", text: string): unknown =>
      this.send({ type: "output", name, text: printable(text) });
    // The heap and the library's data each have this limit.
    this.mostBytes = 2 * options.memoryMb * 2 ** 20;
    this.sandbox = (await Sandbox.create({ ...options, ...startedBy("python") }))
      .on("stream", ({ name, text }) => print(name, text))
      .on("display", ({ data }) => print("stdout", asLines(plainText(data))));
  }

  private decode(value: Encoded, buffers: Uint8Array[]): unknown {
    return decode(value, buffers, (id) => {
      const stub = (...args: unknown[]): Blocking => new Blocking(this.call(id, args));
      this.dropped.register(stub, id);
      return stub;
    });
  }

  private async call(id: number, args: unknown[]): Promise<unknown> {
    const sent: Uint8Array[] = [];
    this.send({ type: "call", call: ++this.lastCall, function: id, args: encode(args, sent, this.mostBytes) }, sent);
    const { message, buffers } = await new Promise<Frame<Answer>>((resolve) => {
      this.takeAnswer = resolve;
    });
    if ("error" in message) throw newError(message.error);
    return this.decode(message.value, buffers);
  }

  private send(message: Outgoing, buffers: Uint8Array[] = []): Promise<unknown> | undefined {
    return this.write({ message, buffers });
  }
}

/** Python prints it as it comes, often to a terminal. */
function printable(text: string): string {
  return sanitize(text, { color: false });
}
