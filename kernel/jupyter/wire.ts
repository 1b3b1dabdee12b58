import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";
import type { Connection } from "./connection.ts";
import { wellFormedJson } from "./json.ts";

export const PROTOCOL_VERSION = "5.5";

const DELIMITER = "<IDS|MSG>";
const REMEMBERED_SIGNATURES = 2 ** 16;

export type Content = Record<string, unknown>;

/** A message from a client. */
export interface Message {
  /** The route back to the client. */
  identities: Buffer[];
  header: Content & { msg_id: string; msg_type: string };
  parent: Content;
  metadata: Content;
  content: Content;
}

export type Frames = (Buffer | string)[];

/** Turns messages into signed frames and back. One serves all sockets, so a message cannot be replayed on another. */
export class Wire {
  readonly session: string = randomUUID();
  private readonly connection: Connection;
  /** Two generations, so that forgetting the oldest costs nothing. */
  private seen: [recent: Set<string>, older: Set<string>] = [new Set(), new Set()];
  private sent: number = 0;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** A fresh id, for a message whose answer has to be recognised. */
  nextId(): string {
    return `${this.session}_${++this.sent}`;
  }

  encode(
    route: Frames,
    type: string,
    content: Content,
    parent?: Message,
    id: string = this.nextId(),
    metadata: Content = {},
  ): Frames {
    const header = {
      msg_id: id,
      msg_type: type,
      session: this.session,
      username: "gluepad",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    // As bytes, so that a picture is not encoded again for its signature, its size and the socket.
    const parts = [header, parent?.header ?? {}, metadata, content].map((part) => Buffer.from(wellFormedJson(part)));
    return [...route, DELIMITER, this.sign(parts), ...parts];
  }

  /** Throws an error that says why the frames are not to be trusted or understood. */
  decode(frames: Buffer[]): Message {
    const start = frames.findIndex((frame) => frame.length === DELIMITER.length && frame.toString() === DELIMITER);
    if (start < 0 || frames.length < start + 6) throw new Error("frames are missing");
    const parts = frames.slice(start + 2, start + 6);
    if (this.connection.key !== "") this.verify(frames[start + 1], parts);
    const [header, parent, metadata, content] = parts.map(parseObject);
    if (typeof header.msg_id !== "string" || typeof header.msg_type !== "string") {
      throw new Error("its header lacks msg_id or msg_type");
    }
    return { identities: frames.slice(0, start), header: header as Message["header"], parent, metadata, content };
  }

  private sign(parts: Frames): string {
    if (this.connection.key === "") return "";
    const hmac = createHmac(this.connection.hash, this.connection.key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  private verify(given: Buffer, parts: Buffer[]): void {
    const signature = this.sign(parts);
    if (given.length !== signature.length || !timingSafeEqual(given, Buffer.from(signature))) {
      throw new Error("its signature is wrong");
    }
    if (this.seen.some((generation) => generation.has(signature))) throw new Error("it was received before");
    if (this.seen[0].add(signature).size >= REMEMBERED_SIGNATURES) this.seen = [new Set(), this.seen[0]];
  }
}

function parseObject(frame: Buffer): Content {
  let value: unknown;
  try {
    // Some clients send null for a part that they have no use for.
    value = JSON.parse(frame.toString()) ?? {};
  } catch {
    throw new Error("a frame is not JSON");
  }
  if (typeof value !== "object" || Array.isArray(value)) throw new Error("a frame is not a JSON object");
  return value as Content;
}
