import type { XPublisher } from "zeromq";
import type { SandboxEvents } from "../events.ts";
import { send } from "./sockets.ts";
import type { Content, Frames, Message, Wire } from "./wire.ts";

const BATCH_MS = 30;
const BATCH_CHARACTERS = 2 ** 16;
const MOST_HELD = 1000;

/** The IOPub channel. Text is gathered into batches, which any other message sends off first. */
export class Publisher {
  private readonly socket: XPublisher;
  private readonly wire: Wire;
  /** A client's subscription can arrive after its first request, whose output would then be lost. */
  private held: Frames[] | undefined = [];
  private batch?: SandboxEvents["stream"] & { parent?: Message; timer: NodeJS.Timeout };

  constructor(socket: XPublisher, wire: Wire) {
    this.socket = socket;
    this.wire = wire;
  }

  /** Runs until the socket closes. */
  async watchSubscriptions(): Promise<void> {
    for await (const _subscription of this.socket) {
      for (const frames of this.held ?? []) send(this.socket, frames);
      this.held = undefined;
    }
  }

  publish(type: string, content: Content, parent?: Message): void {
    this.flush();
    const frames = this.wire.encode([`kernel.${this.wire.session}.${type}`], type, content, parent);
    if (!this.held) send(this.socket, frames);
    else if (this.held.push(frames) > MOST_HELD) this.held.shift();
  }

  stream({ name, text }: SandboxEvents["stream"], parent?: Message): void {
    if (this.batch?.name !== name || this.batch.parent !== parent) this.flush();
    this.batch ??= { name, text: "", parent, timer: setTimeout(() => this.flush(), BATCH_MS) };
    this.batch.text += text;
    if (this.batch.text.length >= BATCH_CHARACTERS) this.flush();
  }

  flush(): void {
    if (!this.batch) return;
    const { name, text, parent, timer } = this.batch;
    this.batch = undefined;
    clearTimeout(timer);
    this.publish("stream", { name, text }, parent);
  }
}
