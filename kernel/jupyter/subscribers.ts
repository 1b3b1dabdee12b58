import { isUtf8 } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import type { XPublisher } from "zeromq";
import { report } from "./sockets.ts";
import type { Frames, Wire } from "./wire.ts";

/** How long a client that has no room is waited for, before the others go on without it. */
const PATIENCE_MS = 1000;
const MOST_UNSENT_BYTES = 2 ** 20;
const MOST_HELD_BYTES = 2 ** 24;
const SUBSCRIBES = 1;

/** The clients of the IOPub socket. One that is slow misses nothing; one that does not read is passed over. */
export class Subscribers {
  /** A client's subscription can arrive after its first request, whose output would then be lost. */
  private held: Frames[] | undefined = [];
  private heldBytes: number = 0;
  private unsentBytes: number = 0;
  private waitsForAll: boolean = true;
  /** Settles when all messages so far have been handed to ZeroMQ. */
  sent: Promise<void> = Promise.resolve();

  constructor(
    private readonly socket: XPublisher,
    private readonly wire: Wire,
  ) {}

  get haveRoom(): boolean {
    return this.unsentBytes < MOST_UNSENT_BYTES;
  }

  /** Greets each new client, until the socket closes. */
  async welcome(): Promise<void> {
    for await (const [event] of this.socket) {
      const topic = event.subarray(1);
      if (event[0] !== SUBSCRIBES || !isUtf8(topic)) continue;
      const missed = this.held ?? [];
      this.held = undefined;
      this.send(this.wire.encode([topic], "iopub_welcome", { subscription: topic.toString() }));
      for (const frames of missed) this.send(frames);
    }
  }

  send(frames: Frames): void {
    const bytes = bytesIn(frames);
    if (this.held) {
      this.held.push(frames);
      this.heldBytes += bytes;
      while (this.heldBytes > MOST_HELD_BYTES) this.heldBytes -= bytesIn(this.held.shift() as Frames);
      return;
    }
    this.unsentBytes += bytes;
    this.sent = this.sent.then(async () => {
      await this.deliver(frames);
      this.unsentBytes -= bytes;
    });
  }

  /** Once ZeroMQ has dropped a message for a client, it leaves that client out until it reads again. */
  private async deliver(frames: Frames): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (!this.socket.closed) {
      try {
        const mayWait = performance.now() < deadline;
        if (mayWait !== this.waitsForAll) this.setWaiting(mayWait);
        return await this.socket.send(frames);
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code !== "EAGAIN") return report(`could not send a message: ${message}`);
        await sleep(1);
      }
    }
  }

  private setWaiting(waitsForAll: boolean): void {
    if (!waitsForAll) report("a client has stopped reading, and misses output until it reads again");
    // The option works at once, but zeromq warns at each change that it does not.
    const { emitWarning } = process;
    process.emitWarning = (): void => {};
    try {
      this.socket.noDrop = this.waitsForAll = waitsForAll;
    } finally {
      process.emitWarning = emitWarning;
    }
  }
}

export function bytesIn(frames: Frames): number {
  return frames.reduce((sum, frame) => sum + Buffer.byteLength(frame), 0);
}
