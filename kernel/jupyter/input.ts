import { setTimeout as sleep } from "node:timers/promises";
import type { Router } from "zeromq";
import type { Question } from "../api/events.ts";
import type { Frames, Message, Wire } from "./wire.ts";

const [RETRY_MS, MOST_RETRIES] = [50, 100];

/** The stdin channel: questions to the client that sent the running cell. */
export class Input {
  private readonly socket: Router;
  private readonly wire: Wire;
  private waiting?: { id: string; answer(value: string): void };

  constructor(socket: Router, wire: Wire) {
    this.socket = socket;
    this.wire = wire;
  }

  ask(question: Question, request: Message, signal: AbortSignal): Promise<string> {
    const id = this.wire.nextId();
    const content = { prompt: promptFor(question), password: false };
    return new Promise((answer, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      this.waiting = { id, answer };
      this.deliver(this.wire.encode(request.identities, "input_request", content, request, id), signal).catch(reject);
    });
  }

  receive({ header, parent, content }: Message): void {
    // A late answer to an interrupted question must not answer the next. Not every client says what it answers.
    const isStale = parent.msg_type === "input_request" && parent.msg_id !== this.waiting?.id;
    if (header.msg_type !== "input_reply" || typeof content.value !== "string" || isStale) return;
    this.waiting?.answer(content.value);
    this.waiting = undefined;
  }

  /** A client's stdin socket may connect a little later than its shell socket. */
  private async deliver(frames: Frames, signal: AbortSignal): Promise<void> {
    for (let retry = 0; retry < MOST_RETRIES; retry++) {
      try {
        return await this.socket.send(frames);
      } catch {
        await sleep(RETRY_MS, undefined, { signal });
      }
    }
    throw new Error("the client is not connected to the kernel's stdin channel");
  }
}

function promptFor(question: Question): string {
  if (question.kind === "prompt") return /\S$/.test(question.message) ? `${question.message} ` : question.message;
  const path = JSON.stringify(question.path).replace(/\p{C}/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
  return `Allow this notebook to ${question.access} ${path}? Answer f for all of its folder. [y/N] `;
}
