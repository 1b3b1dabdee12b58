// A frame is a length of four bytes, little-endian; that much JSON, `[message, sizes]`; and buffers of those sizes.
import { type OnReadOpts, Socket, type SocketConstructorOpts } from "node:net";
import { giveAway } from "../../kernel/link/large-buffers.ts";

const LENGTH_BYTES = 4;
const SCRATCH_BYTES = 2 ** 16;

export interface Frame<Message> {
  message: Message;
  buffers: Uint8Array[];
}

export function piecesOf({ message, buffers }: Frame<object>): Uint8Array[] {
  const json = JSON.stringify([message, buffers.map(({ length }) => length)]);
  const head = Buffer.allocUnsafe(LENGTH_BYTES + Buffer.byteLength(json));
  head.writeUInt32LE(head.write(json, LENGTH_BYTES));
  return [head, ...buffers];
}

/** Reads frames from a pipe until it ends. A large buffer is read straight into memory that can move on to the sandbox. */
export function readFrames<Message>(fd: number, receive: (frame: Frame<Message>) => void): Promise<void> {
  const parser = parseFrames(receive);
  const scratch = new Uint8Array(SCRATCH_BYTES);
  /** What is still to be filled of the buffer that the parser waits for. */
  let wanted = parser.next().value;
  const advance = (count: number): void => {
    wanted = wanted.subarray(count);
    while (wanted.length === 0) wanted = parser.next().value;
  };
  return new Promise((resolve, reject) => {
    const onread: OnReadOpts = {
      buffer: () => (wanted.length > SCRATCH_BYTES ? wanted : scratch),
      callback: (count, buffer) => {
        try {
          if (buffer !== scratch) advance(count);
          for (let at = 0; buffer === scratch && at < count; ) {
            const piece = scratch.subarray(at, Math.min(count, at + wanted.length));
            wanted.set(piece);
            at += piece.length;
            advance(piece.length);
          }
          return true;
        } catch (error) {
          reject(new Error(`A frame on the pipe is malformed: ${(error as Error).message}`));
          return false;
        }
      },
    };
    const options: SocketConstructorOpts & { onread: OnReadOpts } = { fd, readable: true, writable: false, onread };
    new Socket(options).on("end", resolve).on("error", reject).resume();
  });
}

/** Yields each buffer that it needs filled. */
function* parseFrames<Message>(receive: (frame: Frame<Message>) => void): Generator<Uint8Array, never> {
  for (const length = Buffer.alloc(LENGTH_BYTES); ; ) {
    yield length;
    const json = Buffer.allocUnsafe(length.readUInt32LE());
    yield json;
    const [message, sizes]: [Message, number[]] = JSON.parse(json.toString());
    const buffers = sizes.map((size) => giveAway(new Uint8Array(size)));
    for (const buffer of buffers) yield buffer;
    receive({ message, buffers });
  }
}
