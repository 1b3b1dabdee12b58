// Reads the engine's objects straight from its memory, so that no getter, trap or other code of a script runs.
import type { Engine, Handle } from "./engine.ts";
import {
  BYTECODE,
  CAPTURE,
  FIRST_COUNTED_TAG,
  IMMUTABILITY,
  OBJECT,
  OBJECT_FLAGS,
  PLAIN_FUNCTION_CLASS,
  PROPERTY,
  SHAPE,
  TAG,
} from "./layout.ts";

/** The address of an object. Unlike a handle, it does not keep the object alive. */
export type Address = number;

/** Where a variable or a property has its value. */
export interface Slot {
  /** It serves as a handle for as long as no script runs. */
  value: Handle;
  isWritable: boolean;
}

export class Heap {
  readonly words: Int32Array;
  private readonly halves: Uint16Array;
  /** The engine's number for each name, and an object that has the name and so keeps the number in use. */
  private readonly atoms: Map<string, { atom: number; holder: Handle }> = new Map();

  /** `newHolder` makes an object with one property, of the given name. */
  constructor(
    private readonly engine: Engine,
    private readonly newHolder: (name: string) => Handle,
  ) {
    this.words = new Int32Array(engine.memory.buffer);
    this.halves = new Uint16Array(engine.memory.buffer);
  }

  word(address: number): number {
    return this.words[address >>> 2];
  }

  setWord(address: number, value: number): void {
    this.words[address >>> 2] = value;
  }

  tagOf(value: Handle): number {
    return this.word(value + 4);
  }

  /** 0 unless the value is an object. */
  objectIn(value: Handle): Address {
    return this.tagOf(value) === TAG.object ? this.word(value) : 0;
  }

  classIdOf(object: Address): number {
    return this.halves[(object + OBJECT.classId) >>> 1];
  }

  shapeOf(object: Address): number {
    return this.word(object + OBJECT.shape);
  }

  /** 0 for none. */
  prototypeOf(object: Address): Address {
    return this.word(this.shapeOf(object) + SHAPE.prototype);
  }

  /** A handle that holds the value even when the slot no longer does. */
  copyOf(slot: Handle): Handle {
    return this.engine.valueOf(this.word(slot), this.tagOf(slot));
  }

  /** Copies a value to a slot that holds nothing, or whose hold on its value has been taken over. */
  initialize(slot: Handle, value: Handle): void {
    this.words.copyWithin(slot >>> 2, value >>> 2, (value >>> 2) + 2);
    if (this.isCounted(slot)) this.count(this.word(slot), 1);
  }

  assign(slot: Handle, value: Handle): void {
    const old = this.takeOver(slot);
    this.initialize(slot, value);
    if (old) this.engine.release(old);
  }

  /** Gives up the slot's hold on its value. */
  release(slot: Handle): void {
    const old = this.takeOver(slot);
    if (old) this.engine.release(old);
  }

  // Properties

  /** Numbers for the object's own keys, in their order. Those of array indices are negative. */
  keysOf(object: Address): number[] {
    return Array.from({ length: this.keyCountOf(object) }, (_, index) =>
      this.word(this.describer(object, index) + PROPERTY.atom),
    );
  }

  hasIndices(object: Address): boolean {
    const hasElements = this.hasFlag(object, OBJECT_FLAGS.dense) && this.word(object + OBJECT.elementCount) > 0;
    for (let index = 0; index < this.keyCountOf(object); index++) {
      if (this.word(this.describer(object, index) + PROPERTY.atom) < 0) return true;
    }
    return hasElements;
  }

  keyCountOf(object: Address): number {
    return this.word(this.shapeOf(object) + SHAPE.count);
  }

  /** Which of the object's own properties has the name, or -1. */
  indexOf(object: Address, name: string): number {
    const atom = this.atomOf(name);
    const shape = this.shapeOf(object);
    let index = this.word(shape - 4 - 4 * (atom & this.word(shape + SHAPE.hashMask))) - 1;
    while (index >= 0 && this.word(this.describer(object, index) + PROPERTY.atom) !== atom) {
      index = (this.word(this.describer(object, index)) & ((1 << PROPERTY.nextBits) - 1)) - 1;
    }
    return index;
  }

  /** Undefined for an accessor. */
  ownSlot(object: Address, name: string): Slot | undefined {
    const index = this.indexOf(object, name);
    if (index < 0) return undefined;
    const flags = this.flagsOf(object, index);
    const value = this.word(object + OBJECT.fields) + 8 * index;
    const kind = flags & PROPERTY.kindMask;
    if (kind === PROPERTY.variable) return { value: this.word(this.word(value) + CAPTURE.value), isWritable: false };
    return kind === 0 ? { value, isWritable: (flags & PROPERTY.writable) !== 0 } : undefined;
  }

  /** An inherited property is not writable here, since a write would make a new one. */
  slotOf(object: Address, name: string): Slot | undefined {
    if (this.indexOf(object, name) >= 0) return this.ownSlot(object, name);
    const prototype = this.prototypeOf(object);
    const slot = prototype && !this.hasTraps(object) ? this.slotOf(prototype, name) : undefined;
    return slot && { ...slot, isWritable: false };
  }

  /** 0 unless the object's own property is an accessor. */
  getterOf(object: Address, name: string): Address {
    const index = this.indexOf(object, name);
    const isAccessor = index >= 0 && (this.flagsOf(object, index) & PROPERTY.kindMask) === PROPERTY.accessor;
    return isAccessor ? this.word(this.word(object + OBJECT.fields) + 8 * index) : 0;
  }

  /** The object that a property holds, or else its getter. 0 where there is no such property, and -1 for a primitive. */
  memberOf(object: Address, name: string): Address {
    if (object === 0) return 0;
    if (this.indexOf(object, name) < 0)
      return this.hasTraps(object) ? -1 : this.memberOf(this.prototypeOf(object), name);
    const slot = this.ownSlot(object, name);
    return (slot ? this.objectIn(slot.value) : this.getterOf(object, name)) || -1;
  }

  // Functions

  /** The compiled code that a script's function shares with all made from the same source. 0 for any other object. */
  codeOf(object: Address): number {
    if (this.classIdOf(object) !== PLAIN_FUNCTION_CLASS) return 0;
    const code = this.word(object + OBJECT.bytecode);
    const isClass =
      this.hasFlag(object, OBJECT_FLAGS.constructs) && !(this.word(code + BYTECODE.flags) & BYTECODE.hasPrototype);
    return isClass ? 0 : code;
  }

  /** Keeps the address of the code from being used again, until the handle is released. */
  keepCode(code: number): Handle {
    return this.engine.scope(() => this.engine.keep(this.engine.valueOf(code, TAG.bytecode)));
  }

  isStrict(fn: Address): boolean {
    return (this.word(this.word(fn + OBJECT.bytecode) + BYTECODE.flags) & BYTECODE.isStrict) !== 0;
  }

  /** A variable of an enclosing function that `fn` uses, or an arrow's `this`. */
  capturedBy(fn: Address, name: string): Slot | undefined {
    const index = this.captureIndex(fn, this.atomOf(name));
    if (index < 0) return undefined;
    const isConstant = this.word(this.captureDescriber(fn, index)) & CAPTURE.constant;
    return { value: this.word(this.word(this.capture(fn, index)) + CAPTURE.value), isWritable: !isConstant };
  }

  /** Makes `fn` use a variable of `owner` in place of its own of that name, which another function must hold too. */
  shareCapture(fn: Address, owner: Address, name: string): void {
    const [ours, theirs] = [fn, owner].map((holder) => this.captureIndex(holder, this.atomOf(name)));
    if (ours < 0 || theirs < 0) return;
    const shared = this.word(this.capture(owner, theirs));
    this.count(shared, 1);
    this.count(this.word(this.capture(fn, ours)), -1);
    this.setWord(this.capture(fn, ours), shared);
  }

  /** The C function behind a built-in such as `Math.sin`, as an import for another Wasm module. */
  nativeOf(builtIn: Address): unknown {
    return this.engine.functionTable.get(this.word(builtIn + OBJECT.nativeFunction));
  }

  isImmutable(typedArray: Address): boolean {
    const flag = IMMUTABILITY.path.reduce((at, offset) => this.word(at + offset), typedArray) + IMMUTABILITY.flag;
    return ((this.word(flag) >>> (8 * (flag & 3))) & 0xff) !== 0;
  }

  /** The state of an array's iterator, whose fields are `ITERATOR`. */
  stateOf(iterator: Address): number {
    return this.word(iterator + OBJECT.opaque);
  }

  /** No number that `keysOf` gave may be used after this. */
  clear(): void {
    for (const { holder } of this.atoms.values()) this.engine.release(holder);
    this.atoms.clear();
  }

  atomOf(name: string): number {
    let known = this.atoms.get(name);
    if (!known) {
      const holder = this.engine.scope(() => this.engine.keep(this.newHolder(name)));
      known = { atom: this.keysOf(this.objectIn(holder))[0], holder };
      this.atoms.set(name, known);
    }
    return known.atom;
  }

  private isCounted(value: Handle): boolean {
    return this.tagOf(value) < 0 && this.tagOf(value) >= FIRST_COUNTED_TAG;
  }

  private count(counted: number, change: number): void {
    this.words[counted >>> 2] += change;
  }

  /** Lowers the count of the slot's value. Where that would free it, a handle takes its place. */
  private takeOver(slot: Handle): Handle | undefined {
    if (!this.isCounted(slot)) return undefined;
    const last = this.word(this.word(slot)) === 1 ? this.engine.keep(slot) : undefined;
    this.count(this.word(slot), -1);
    return last;
  }

  private hasFlag(object: Address, flag: number): boolean {
    return ((this.word(object + 4) >>> 8) & flag) !== 0;
  }

  /** Arrays answer for themselves too, but only to indices. */
  private hasTraps(object: Address): boolean {
    return this.hasFlag(object, OBJECT_FLAGS.exotic) && !this.hasFlag(object, OBJECT_FLAGS.dense);
  }

  private describer(object: Address, index: number): number {
    return this.shapeOf(object) + SHAPE.properties + PROPERTY.bytes * index;
  }

  private flagsOf(object: Address, index: number): number {
    return this.word(this.describer(object, index)) >>> PROPERTY.nextBits;
  }

  private captureCount(fn: Address): number {
    return this.halves[(this.word(fn + OBJECT.bytecode) + BYTECODE.captureCount) >>> 1];
  }

  private captureIndex(fn: Address, atom: number): number {
    let index = this.captureCount(fn) - 1;
    while (index >= 0 && this.word(this.captureDescriber(fn, index) + CAPTURE.atom) !== atom) index--;
    return index;
  }

  private captureDescriber(fn: Address, index: number): number {
    return this.word(this.word(fn + OBJECT.bytecode) + BYTECODE.captures) + CAPTURE.bytes * index;
  }

  private capture(fn: Address, index: number): number {
    return this.word(fn + OBJECT.captures) + 4 * index;
  }
}
