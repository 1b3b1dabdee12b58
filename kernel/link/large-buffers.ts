// A structured clone copies binary data twice. A large buffer is copied once here instead, and that copy is moved.

const LARGE_BYTES = 2 ** 20;

type View = new (buffer: ArrayBuffer, byteOffset: number, length: number) => object;

const ofParcels: WeakMap<object, ArrayBuffer[]> = new WeakMap();
const givenAway: WeakSet<ArrayBuffer> = new WeakSet();

/** Lets the buffer itself be moved, so that it may be empty once it has been sent. */
export function giveAway<Bytes extends { buffer: ArrayBuffer }>(bytes: Bytes): Bytes {
  givenAway.add(bytes.buffer);
  return bytes;
}

/** The large buffers of one parcel. Views that shared a buffer share its copy. */
export class LargeBuffers {
  private readonly copies: Map<ArrayBuffer, ArrayBuffer> = new Map();

  /** Anything else is given back as it is. */
  copy(value: object): object {
    const buffer = ArrayBuffer.isView(value) ? value.buffer : value;
    if (!(buffer instanceof ArrayBuffer) || buffer.byteLength < LARGE_BYTES) return value;
    const copy = this.copies.get(buffer) ?? (givenAway.has(buffer) ? buffer : buffer.slice(0));
    this.copies.set(buffer, copy);
    if (!ArrayBuffer.isView(value)) return copy;
    // The tag names the built-in class, where the constructor may be a subclass such as `Buffer`.
    const Kind: View = Reflect.get(globalThis, Reflect.get(value, Symbol.toStringTag));
    return new Kind(
      copy,
      value.byteOffset,
      value instanceof DataView ? value.byteLength : (value as Uint8Array).length,
    );
  }

  moveWith<Parcel extends object>(parcel: Parcel): Parcel {
    if (this.copies.size > 0) ofParcels.set(parcel, [...this.copies.values()]);
    return parcel;
  }
}

/** The transfer list for a message with these parts, of which any may be a parcel. */
export function buffersToMove(...parts: unknown[]): ArrayBuffer[] {
  return parts.flatMap((part) => ofParcels.get(part as object) ?? []);
}
