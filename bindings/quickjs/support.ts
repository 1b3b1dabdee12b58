import { copyInSteps } from "../../common/copy-in-steps.ts";
import type { Engine, Handle } from "./binary/engine.ts";
import { source } from "./generated/guest.ts";
import type * as Exports from "./guest/index.ts";
import { GuestModule } from "./guest-module.ts";

/** The back end's own code inside the engine, from `guest/`. */
export class Support extends GuestModule<typeof Exports> {
  readonly classIds: Map<string, number> = new Map();
  /** Arrays of the guest's that no script sees, for batches. A callback may start a batch of its own, so they are lent. */
  readonly spareBuffers: Handle[] = [];
  private readonly kinds: Map<number, string> = new Map();

  constructor(engine: Engine) {
    super(engine, source);
    const samples = this.list("samples");
    for (let i = 0; i < samples.length; i += 2)
      this.kinds.set(engine.classIdOf(samples[i + 1]), engine.readString(samples[i]));
    for (const [id, kind] of this.kinds) this.classIds.set(kind, id);
  }

  /** Which of the language's classes an object has: "Object", "Array", "Map", "Float64Array", "Proxy" and so on. */
  kindOf(value: Handle): string | undefined {
    return this.engine.typeOf(value) === "object" ? this.kinds.get(this.engine.classIdOf(value)) : undefined;
  }

  /** `String(value)`, which may run the script's code. Beyond `longest` characters it ends in an ellipsis. */
  textOf(value: Handle, longest: number = Infinity): string {
    const { engine } = this;
    const text = engine.typeOf(value) === "string" ? value : this.call("textOf", value);
    return engine.lengthOf(text) > longest ? `${engine.readSlice(text, 0, longest - 1)}…` : engine.readString(text);
  }

  headingOf(thrown: Handle): { name?: string; message: string } {
    try {
      if (this.kindOf(thrown) !== "Error") return { message: this.textOf(thrown) };
      return { name: this.textAt(thrown, "name"), message: this.textAt(thrown, "message") };
    } catch {
      return { message: "The script threw a value that has no text" };
    }
  }

  textAt(object: Handle, name: string): string {
    return this.textOf(this.engine.get(object, name));
  }

  /** The only symbols that cross are those of the two iterators. */
  keyFor(key: string | symbol): Handle {
    if (typeof key === "string") return this.engine.newString(key);
    return this.get(key === Symbol.iterator ? "iteratorSymbol" : "asyncIteratorSymbol");
  }

  /** Sets a property without running a setter. */
  define(object: Handle, name: string, value: Handle, enumerable: boolean = false): void {
    this.call("define", object, this.engine.newString(name), value, this.engine.newBoolean(enumerable));
  }

  /** An instance of one of the language's own classes. */
  construct(name: string, argument: Handle): Handle {
    return this.call("construct", this.engine.newString(name), argument);
  }

  newTypedArray(array: NodeJS.TypedArray): Handle {
    const copy = this.construct(array[Symbol.toStringTag], this.engine.newNumber(array.length));
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    copyInSteps(this.engine.bytesOf(copy, array.BYTES_PER_ELEMENT), bytes, 0, () => this.engine.checkInterrupt());
    return copy;
  }
}
