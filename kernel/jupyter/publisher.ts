import { Backlog, type Publication } from "./backlog.ts";
import { bytesIn, type Subscribers } from "./subscribers.ts";
import type { Content, Message, Wire } from "./wire.ts";

/**
 * What a second's budget buys. Jupyter's server drops output beyond 1,000 messages or 1,000,000 bytes of streams a
 * second. A browser lays out all of a cell's lines again when more come, and until then does not see a click on Stop.
 */
const EACH_SECOND = { messages: 400, streamBytes: 500_000, lines: 20_000, otherBytes: 16_000_000 };
/** So much of the budget can be saved up. Output that stays within it is neither delayed nor merged. */
const BURST_MS = 500;
const BATCH_MS = 40;
/** After so many changes between stdout and stderr in a cell, their order gives way to speed. */
const MOST_STREAM_CHANGES = 500;

/** The IOPub channel, which keeps to one budget for all that it sends. */
export class Publisher {
  private readonly backlog: Backlog = new Backlog();
  /** When all that was sent will have been paid for. */
  private paidAt: number = -Infinity;
  /** Set when the budget runs out, until output pauses. Meanwhile all goes in batches. */
  private isBehind: boolean = false;
  private timer: NodeJS.Timeout | undefined;
  private awaitingFlush: (() => void)[] = [];
  private streams: { latest?: unknown; changes: number } = { changes: 0 };

  constructor(
    private readonly subscribers: Subscribers,
    private readonly wire: Wire,
  ) {}

  publish(type: string, content: Content, parent?: Message): void {
    this.add({ type, content, parent });
  }

  /** Gives a promise when the script should wait before it puts out more. */
  add(publication: Publication): Promise<void> | undefined {
    const { type, content } = publication;
    if (type === "execute_input") this.streams = { changes: 0 };
    const changesStream = type === "stream" && content.name !== this.streams.latest;
    if (changesStream) this.streams = { latest: content.name, changes: this.streams.changes + 1 };
    // It is overfull only when a script that was stopped is no longer held back.
    this.backlog.add(publication, this.streams.changes > MOST_STREAM_CHANGES || this.backlog.isFull);
    const { isFull } = this.backlog;
    if (isFull || (type !== "stream" && !this.isBehind)) this.flushIfAffordable();
    if (this.backlog.isEmpty) return undefined;
    this.timer ??= setTimeout(() => this.tick(), BATCH_MS);
    return isFull ? this.nextFlush() : undefined;
  }

  /** Settles when all that was added so far has left. */
  async drained(): Promise<void> {
    this.flushIfAffordable();
    if (!this.backlog.isEmpty) await this.nextFlush();
    await this.subscribers.sent;
  }

  /** The server counts anew from each `idle`, so a run of quick cells need not wait for the budget. */
  renewBudget(): void {
    this.paidAt = -Infinity;
    this.isBehind = false;
  }

  private nextFlush(): Promise<void> {
    return new Promise((resolve) => this.awaitingFlush.push(resolve));
  }

  private tick(): void {
    this.timer = undefined;
    if (this.backlog.isEmpty) {
      this.isBehind = false;
      return;
    }
    this.flushIfAffordable();
    if (this.isBehind) this.timer = setTimeout(() => this.tick(), BATCH_MS);
  }

  /** All or nothing, so that a clear never goes without the frame that follows it. */
  private flushIfAffordable(): void {
    const now = performance.now();
    if (this.paidAt > now || !this.subscribers.haveRoom) {
      this.isBehind = true;
      return;
    }
    this.paidAt = Math.max(this.paidAt, now - BURST_MS);
    for (const { type, content, metadata, parent } of this.backlog.take()) {
      const frames = this.wire.encode(
        [`kernel.${this.wire.session}.${type}`],
        type,
        content,
        parent,
        undefined,
        metadata,
      );
      this.paidAt += costMs(bytesIn(frames), type === "stream" ? String(content.text) : undefined);
      this.subscribers.send(frames);
    }
    for (const resolve of this.awaitingFlush.splice(0)) resolve();
  }
}

function costMs(bytes: number, streamText: string | undefined): number {
  const { messages, streamBytes, lines, otherBytes } = EACH_SECOND;
  if (streamText === undefined) return 1000 / messages + (1000 * bytes) / otherBytes;
  // An interrupt waits until the last message is paid for, and only the server's limits have to be kept strictly.
  const forLines = Math.min(BURST_MS, (1000 * streamText.split("\n").length) / lines);
  return 1000 / messages + Math.max(forLines, (1000 * bytes) / streamBytes);
}
