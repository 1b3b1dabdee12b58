// quickjs-emscripten makes the runtime and the context. Its handles cost microseconds for each call, so values are
// read from Wasm memory here, and made with the raw `_QTS_*` exports.
import type { QuickJSRuntime } from "quickjs-emscripten-core";
import { GuestException, OutOfMemoryError } from "../../backend/errors.ts";
import type { Guest, HostFunction, ValueType } from "../../backend/guest.ts";
import type { Snapshot } from "../../backend/machine.ts";
import { Retainer } from "../../backend/retainer.ts";
import {
  ADDED_FUNCTIONS,
  CONTEXT,
  EVAL_FLAGS,
  FLOAT_BIAS,
  FRAME,
  JOB,
  MEMORY,
  OBJECT,
  OBJECT_FLAGS,
  PROMISE_STATES,
  REFUSAL_FLAG,
  RUNTIME,
  SCRIPTED_CLASSES,
  TAG,
  VALUE_BYTES,
} from "./layout.ts";
import { type Loaded, loadRuntime, type Native, pointerOf, type Raw } from "./load.ts";

/** The address of a guest value. It is valid until the enclosing `scope`, or the host function, ends. */
export type Handle = number;

/** What the engine asks of its owner. */
export interface EngineHooks {
  shouldInterrupt(): boolean;
  /** The guest value to throw for what a host function threw. */
  toGuestError(error: unknown): Handle;
  /** The guest dropped an object from `newReference`. No guest code may run here. */
  onReferenceDropped(id: number): void;
  /** A promise was rejected with no handler, or was given one afterwards. */
  onRejection(promise: Handle, isHandled: boolean): void;
  resolveModule(specifier: string, importer: string): string;
  loadModule(name: string): string;
  collectHostGarbage(): void;
  /** An exception crossed the engine's own frames, so its state cannot be trusted. */
  onCrash(error: unknown): never;
}

/** More than our own functions ever put between a script and the host. */
const FRAMES_OF_A_SITE = 5;
const SITE_HASH = { factor: 65_599, modulus: 2 ** 36 - 5 };

const MEGABYTE = 2 ** 20;
/** The C stack has 5 MB. */
const STACK_LIMIT_BYTES = 4 * MEGABYTE;
/** Beyond the limit: the stack, static data, and room to report that the limit was reached. */
const SPARE_BYTES = 16 * MEGABYTE;
const MOST_MEMORY_BYTES = 2048 * MEGABYTE;
/** What a full heap may still take in each turn, so that a cell can be compiled that drops the data. */
const TURN_ALLOWANCE_BYTES = MEGABYTE / 2;
/** Blocks made before `usableSize` was installed are subtracted when freed without having been added. */
const UNCOUNTED_BYTES = 65_536;
/** The engine's own 10,000 calls or jumps between polls are seconds when each is a sort of a large array. */
const STEPS_BETWEEN_POLLS = 32;
/** Wasm never gives pages back, so an engine that has grown by more than this is not worth restoring. */
const MOST_GROWTH_KEPT = 64 * MEGABYTE;
const MOST_ARGUMENTS = 4096;
/** Longer strings cross in pieces, with a poll for each. */
const PIECE_LENGTH = 2 ** 18;
const POLL_MASK = 2 ** 16 - 1;

/** A QuickJS runtime and context in a Wasm instance of their own. Dropping the engine frees everything. */
export class Engine implements Guest<Handle> {
  limitBytes: number;
  readonly undefined: Handle;
  readonly null: Handle;
  readonly global: Handle;
  readonly retainer: Retainer<Handle> = new Retainer(this, () => this.hooks.collectHostGarbage());
  readonly memory: WebAssembly.Memory;
  readonly functionTable: WebAssembly.Table;
  /** The address of the `JSContext`. */
  readonly context: number;
  /** The address of the `JSRuntime`. */
  private readonly runtime: number;
  private readonly owner: QuickJSRuntime;
  private readonly raw: Raw;
  private readonly bytes: Buffer;
  private readonly words: Int32Array;
  private readonly float: Float64Array = new Float64Array(1);
  private readonly floatWords: Int32Array = new Int32Array(this.float.buffer);
  private readonly scratch: number;
  private readonly scoped: Handle[] = [];
  private readonly functions: (HostFunction<Handle> | undefined)[] = [undefined];
  private readonly freeFunctionIds: number[] = [];
  private readonly names: Map<string, Handle> = new Map();
  private peakBytes: number = 0;
  private isInterruptible: boolean = true;
  private readonly intrinsics: { parse: Handle; stringify: Handle; slice: Handle; concat: Handle; spin: Handle };

  static async create(wasm: WebAssembly.Module, limitBytes: number, hooks: EngineHooks): Promise<Engine> {
    const trackRejection = (_context: number, promise: bigint, _reason: bigint, isHandled: number): void =>
      engine.scope(() => hooks.onRejection(engine.objectAt(Number(BigInt.asUintN(32, promise))), isHandled !== 0));
    const allowedBytes = Math.min(limitBytes, MOST_MEMORY_BYTES - SPARE_BYTES);
    const loaded = await loadRuntime(wasm, allowedBytes + SPARE_BYTES, { trackRejection });
    const engine: Engine = new Engine(loaded, allowedBytes, hooks);
    return engine;
  }

  private constructor(
    { runtime, raw, memory, functionTable }: Loaded,
    private readonly mostBytes: number,
    private readonly hooks: EngineHooks,
  ) {
    this.limitBytes = mostBytes;
    this.owner = runtime;
    this.raw = raw;
    this.memory = memory;
    this.functionTable = functionTable;
    this.bytes = Buffer.from(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.runtime = pointerOf(runtime);
    raw.callbacks = this.callbacks();
    // Without the size of each block, the engine's limit and its collector count allocations instead of bytes.
    this.setWord(this.runtime + RUNTIME.usableSize, ADDED_FUNCTIONS.usableSize);
    this.setWord(this.runtime + RUNTIME.bytesUsed, this.bytesUsed + UNCOUNTED_BYTES);
    this.setWord(this.runtime + RUNTIME.rejectionTracker, ADDED_FUNCTIONS.trackRejection);
    runtime.setMaxStackSize(STACK_LIMIT_BYTES);
    raw._QTS_RuntimeEnableModuleLoader(this.runtime, 1);
    raw._QTS_RuntimeEnableInterruptHandler(this.runtime);
    const context = runtime.newContext();
    this.context = pointerOf(context);
    this.scratch = this.allocate(4 * MOST_ARGUMENTS);
    this.undefined = context.undefined.value;
    this.null = context.null.value;
    this.global = context.global.value;
    const intrinsic = (code: string): Handle => this.keep(this.evaluate(code, "<engine>"));
    this.intrinsics = {
      parse: intrinsic("JSON.parse"),
      stringify: intrinsic("JSON.stringify"),
      slice: intrinsic("String.prototype.slice"),
      concat: intrinsic("(a, b) => a + b"),
      spin: intrinsic("() => { for (;;); }"),
    };
    this.renewAllowance();
  }

  // Lifetimes

  scope<T>(action: () => T): T {
    const mark = this.scoped.length;
    try {
      return action();
    } finally {
      this.closeScope(mark);
    }
  }

  keep(value: Handle): Handle {
    return this.allocated(this.raw._QTS_DupValuePointer(this.context, value));
  }

  release(kept: Handle): void {
    this.raw._QTS_FreeValuePointer(this.context, kept);
  }

  addressOf(object: Handle): number {
    return this.word(object);
  }

  /** The same object, or the same bits of a primitive. */
  areIdentical(a: Handle, b: Handle): boolean {
    return this.word(a) === this.word(b) && this.word(a + 4) === this.word(b + 4);
  }

  objectAt(address: number): Handle {
    return this.valueOf(address, TAG.object);
  }

  /** The value that has these two words. */
  valueOf(low: number, tag: number): Handle {
    this.setWord(this.scratch, low);
    this.setWord(this.scratch + 4, tag);
    return this.adopt(this.raw._QTS_DupValuePointer(this.context, this.scratch));
  }

  referenceCountOf(object: Handle): number {
    return this.word(this.addressOf(object) + OBJECT.referenceCount);
  }

  isOnlyHolder(kept: Handle): boolean {
    return this.referenceCountOf(kept) === 1;
  }

  // Reading values

  typeOf(value: Handle): ValueType {
    switch (this.word(value + 4)) {
      case TAG.object:
        return "object";
      case TAG.string:
      case TAG.rope:
        return "string";
      case TAG.boolean:
        return "boolean";
      case TAG.undefined:
        return "undefined";
      case TAG.null:
        return "null";
      case TAG.symbol:
        return "symbol";
      case TAG.bigint:
      case TAG.shortBigint:
        return "bigint";
      default:
        return "number";
    }
  }

  /** The engine's own class of an object, which no script can forge. */
  classIdOf(object: Handle): number {
    return this.bytes.readUInt16LE(this.addressOf(object) + OBJECT.classId);
  }

  readBoolean(value: Handle): boolean {
    return this.word(value) !== 0;
  }

  readNumber(value: Handle): number {
    const tag = this.word(value + 4);
    if (tag === TAG.int) return this.word(value);
    this.floatWords[0] = this.word(value);
    this.floatWords[1] = tag + FLOAT_BIAS;
    return this.float[0];
  }

  /** C strings end at NUL and hold no lone surrogates, so such text goes as JSON. */
  readString(value: Handle): string {
    const length = this.scope(() => this.lengthOf(value));
    if (length > PIECE_LENGTH) return this.readSlice(value, 0, length);
    const text = this.readCString(value);
    const isWhole = !text.includes("\ufffd") && text.length === length;
    return isWhole
      ? text
      : this.scope(() => JSON.parse(this.readCString(this.call(this.intrinsics.stringify, [value]))));
  }

  /** A part of a string, which costs no more than its own length. */
  readSlice(value: Handle, start: number, end: number): string {
    let text = "";
    for (let at = start; at < end; at += PIECE_LENGTH) {
      this.checkInterrupt();
      text += this.scope(() => {
        const bounds = [at, Math.min(at + PIECE_LENGTH, end)].map((bound) => this.newNumber(bound));
        return this.readString(this.call(this.intrinsics.slice, bounds, value));
      });
    }
    return text;
  }

  readBigInt(value: Handle): bigint {
    return BigInt(this.readCString(value));
  }

  /** The elements of an array that has no holes or accessors and holds only numbers. */
  readNumbers(array: Handle, length: number): number[] | undefined {
    const address = this.addressOf(array);
    const isDense = (this.bytes[address + OBJECT.flags] & OBJECT_FLAGS.dense) !== 0;
    if (!isDense || this.word(address + OBJECT.elementCount) !== length) return undefined;
    return this.readNumbersAt(this.word(address + OBJECT.elements), length);
  }

  argumentAt(argv: Handle, index: number): Handle {
    return argv + index * VALUE_BYTES;
  }

  readNumbersAt(first: Handle, count: number): number[] | undefined {
    const numbers: number[] = new Array(count);
    for (let i = 0; i < count; i++) {
      if ((i & POLL_MASK) === POLL_MASK) this.checkInterrupt();
      if (this.typeOf(first + i * VALUE_BYTES) !== "number") return undefined;
      numbers[i] = this.readNumber(first + i * VALUE_BYTES);
    }
    return numbers;
  }

  /** A view of a typed array's bytes, valid until guest code runs again. */
  bytesOf(typedArray: Handle, elementBytes: number): Uint8Array {
    const address = this.addressOf(typedArray);
    const length = this.word(address + OBJECT.elementCount) * elementBytes;
    return new Uint8Array(this.bytes.buffer, length === 0 ? 0 : this.word(address + OBJECT.elements), length);
  }

  /** Reaches through a proxy without running a trap. */
  targetOf(proxy: Handle): Handle {
    return this.adopt(this.raw._QTS_DupValuePointer(this.context, this.word(this.addressOf(proxy) + OBJECT.opaque)));
  }

  stateOf(promise: Handle): (typeof PROMISE_STATES)[number] {
    return PROMISE_STATES[this.raw._QTS_PromiseState(this.context, promise)];
  }

  resultOf(promise: Handle): Handle {
    return this.adopt(this.raw._QTS_PromiseResult(this.context, promise));
  }

  // Making values

  newBoolean(value: boolean): Handle {
    return value ? this.raw._QTS_GetTrue() : this.raw._QTS_GetFalse();
  }

  newNumber(value: number): Handle {
    return this.adopt(this.raw._QTS_NewFloat64(this.context, value));
  }

  newString(text: string): Handle {
    if (text.length <= PIECE_LENGTH) return this.newPiece(text);
    let rope = this.newPiece("");
    for (let at = 0; at < text.length; at += PIECE_LENGTH) {
      this.checkInterrupt();
      const piece = this.scope(() => this.keep(this.newPiece(text.slice(at, at + PIECE_LENGTH))));
      rope = this.call(this.intrinsics.concat, [rope, this.adopt(piece)]);
    }
    // A slice is flat, and so quick to index.
    return this.call(this.intrinsics.slice, [], rope);
  }

  private newPiece(text: string): Handle {
    const isPlain = !/[\0\p{Surrogate}]/u.test(text);
    const made = this.withCString(isPlain ? text : JSON.stringify(text), (address) =>
      this.adopt(this.raw._QTS_NewString(this.context, address)),
    );
    return isPlain ? made : this.call(this.intrinsics.parse, [made]);
  }

  /** The string for one of a fixed set of names, which is kept for good. */
  nameOf(name: string): Handle {
    let kept = this.names.get(name);
    if (kept === undefined) {
      kept = this.keep(this.newString(name));
      this.names.set(name, kept);
    }
    return kept;
  }

  newReference(id: number): Handle {
    // The engine reports the end of its functions the same way; they have the positive numbers.
    return this.adopt(this.raw._QTS_NewHostRef(this.context, -id));
  }

  newFunction(name: string, implementation: HostFunction<Handle>): Handle {
    const id = this.freeFunctionIds.pop() ?? this.functions.length;
    this.functions[id] = implementation;
    return this.withCString(name, (address) => this.adopt(this.raw._QTS_NewFunction(this.context, address, 0, 0, id)));
  }

  // Running guest code. Each of these throws a `GuestException` when the guest does.

  get(object: Handle, name: string): Handle {
    return this.getByKey(object, this.nameOf(name));
  }

  getByKey(object: Handle, key: Handle): Handle {
    return this.adopt(this.enter(this.raw._QTS_GetProp, this.context, object, key));
  }

  getElement(object: Handle, index: number): Handle {
    return this.adopt(this.enter(this.raw._QTS_GetPropNumber, this.context, object, index));
  }

  /** The length of a string or a real array. */
  lengthOf(value: Handle): number {
    return this.readNumber(this.get(value, "length"));
  }

  call(fn: Handle, args: readonly Handle[], self: Handle = this.undefined): Handle {
    if (args.length > MOST_ARGUMENTS)
      throw new RangeError(`A call into a script takes at most ${MOST_ARGUMENTS} arguments`);
    for (let i = 0; i < args.length; i++) this.setWord(this.scratch + 4 * i, args[i]);
    return this.adopt(this.enter(this.raw._QTS_Call, this.context, fn, self, args.length, this.scratch));
  }

  /** In `async` mode the code may `await`, and the result is a promise of `{ value }`. */
  evaluate(code: string, filename: string, mode: keyof typeof EVAL_FLAGS = "script"): Handle {
    return this.withCString(filename, (name) =>
      this.withCString(code, (source, length) =>
        this.adopt(this.enter(this.raw._QTS_Eval, this.context, source, length, name, 0, EVAL_FLAGS[mode])),
      ),
    );
  }

  /** The endless loop ends in the engine's own uncatchable error. */
  checkInterrupt(): void {
    if (this.hooks.shouldInterrupt()) this.call(this.intrinsics.spin, []);
  }

  /** For short work of our own that must not be left half done. */
  uninterrupted<T>(action: () => T): T {
    this.isInterruptible = false;
    try {
      return action();
    } finally {
      this.isInterruptible = true;
    }
  }

  /** A hash of the instructions at which the innermost running functions stand, or 0 when none runs. */
  get callSite(): number {
    let [site, count] = [0, 0];
    let frame = this.word(this.runtime + RUNTIME.frame);
    for (; frame !== 0 && count < FRAMES_OF_A_SITE; frame = this.word(frame + FRAME.caller)) {
      const callee = frame + FRAME.callee;
      if (this.typeOf(callee) !== "object" || !SCRIPTED_CLASSES.has(this.classIdOf(callee))) continue;
      site = (site * SITE_HASH.factor + this.word(frame + FRAME.nextInstruction)) % SITE_HASH.modulus;
      count++;
    }
    return site;
  }

  get hasJobs(): boolean {
    return this.owner.hasPendingJob();
  }

  /** Runs up to `count` promise jobs. What a job throws comes back as a value, and never as a number. */
  runJobs(count: number): void {
    this.scope(() => {
      const outcome = this.adopt(this.enter(this.raw._QTS_ExecutePendingJob, this.runtime, count, this.scratch));
      if (this.typeOf(outcome) !== "number") throw this.exceptionFor(this.keep(outcome));
    });
  }

  /** Frees the queued jobs without running them. */
  discardJobs(): void {
    const list = this.runtime + RUNTIME.jobs;
    while (this.hasJobs) {
      let count = 0;
      for (let job = this.word(list + JOB.next); job !== list; job = this.word(job + JOB.next)) {
        this.setWord(job + JOB.run, ADDED_FUNCTIONS.skipJob);
        count++;
      }
      this.runJobs(count);
    }
  }

  // Memory

  get bytesUsed(): number {
    return this.word(this.runtime + RUNTIME.bytesUsed);
  }

  /** Memory that counts against the limit until it is given back. 0 unless as much again stays free. */
  borrow(bytes: number): number {
    const address = this.bytesUsed + 2 * bytes < this.limitBytes ? this.raw._malloc(bytes) : 0;
    if (address) this.setWord(this.runtime + RUNTIME.bytesUsed, this.bytesUsed + bytes);
    return address;
  }

  giveBack(address: number, bytes: number): void {
    this.raw._free(address);
    this.setWord(this.runtime + RUNTIME.bytesUsed, this.bytesUsed - bytes);
  }

  /** Whether the heap has been nearly full since this was last asked. */
  wasNearlyFull(): boolean {
    const peak = Math.max(this.peakBytes, this.bytesUsed);
    this.peakBytes = 0;
    return peak > this.limitBytes - TURN_ALLOWANCE_BYTES;
  }

  /** Frees unreachable cycles. The engine collects when it makes an object and is past its threshold. */
  collectGarbage(): void {
    this.setWord(this.runtime + RUNTIME.gcThreshold, 0);
    const object = this.raw._QTS_NewObject(this.context);
    if (object !== 0) this.release(object);
  }

  /** Up to the limit that the engine was made with. */
  limitTo(bytes: number): void {
    this.limitBytes = Math.min(bytes, this.mostBytes);
    this.renewAllowance();
  }

  renewAllowance(): void {
    const allowed = Math.min(this.bytesUsed + TURN_ALLOWANCE_BYTES, this.limitBytes + SPARE_BYTES / 2);
    this.owner.setMemoryLimit(Math.max(this.limitBytes, allowed));
  }

  /** Whether the engine has been refused memory since this was last asked. */
  wasRefused(): boolean {
    const flag = this.word(REFUSAL_FLAG);
    this.setWord(REFUSAL_FLAG, 0);
    return flag !== 0;
  }

  /** All of an idle engine's state is in its memory. Whoever restores it has to restore all that holds handles too. */
  snapshot(): Omit<Snapshot, "parts"> {
    const { bytes } = this;
    const end = this.word(MEMORY.heapEnd);
    const statics = Buffer.from(bytes.subarray(0, MEMORY.stackStart));
    const heap = Buffer.from(bytes.subarray(MEMORY.heapStart, end));
    const restore = (): boolean => {
      if (this.word(MEMORY.heapEnd) - end > MOST_GROWTH_KEPT) return false;
      bytes.fill(0, end, this.word(MEMORY.heapEnd)).set(heap, MEMORY.heapStart);
      bytes.set(statics);
      process.getBuiltinModule("node:crypto").randomFillSync(bytes, this.context + CONTEXT.randomState, 8);
      return true;
    };
    return { shared: [this.owner, this.raw, bytes.buffer], restore };
  }

  // The engine's side of the boundary

  /** In place of the package's, which make handles for each call, and copy a module's text to memory that may be null. */
  private callbacks(): object {
    return {
      callFunction: (_: unknown, _context: number, self: Handle, argc: number, argv: Handle, id: number): number => {
        const mark = this.scoped.length;
        try {
          const result = (this.functions[id] as HostFunction<Handle>)(self, argc, argv);
          if (result === this.undefined) return 0;
          // The engine frees the result, so hand over the newest handle itself and a copy of any other.
          const isNewest = this.scoped.length > mark && this.scoped[this.scoped.length - 1] === result;
          return isNewest ? (this.scoped.pop() as Handle) : this.keep(result);
        } catch (error) {
          return this.throwInGuest(error);
        } finally {
          this.closeScope(mark);
        }
      },
      shouldInterrupt: (): number => {
        const interrupt = this.isInterruptible && this.hooks.shouldInterrupt();
        this.setWord(this.context + CONTEXT.pollCountdown, interrupt ? 1 : STEPS_BETWEEN_POLLS);
        this.peakBytes = Math.max(this.peakBytes, this.bytesUsed);
        this.collectBeforeTheLimit();
        return interrupt ? 1 : 0;
      },
      freeHostRef: (_: unknown, _runtime: number, id: number): void => {
        if (id < 0) {
          this.hooks.onReferenceDropped(-id);
        } else {
          this.functions[id] = undefined;
          this.freeFunctionIds.push(id);
        }
      },
      normalizeModule: (_: unknown, _runtime: number, _context: number, importer: string, specifier: string): number =>
        this.newCString(this.hooks.resolveModule(specifier, importer)),
      loadModuleSource: (_: unknown, _runtime: number, _context: number, name: string): number =>
        this.scope(() => {
          try {
            return this.newCString(this.hooks.loadModule(name));
          } catch (error) {
            this.raw._free(this.throwInGuest(error));
            return 0;
          }
        }),
    };
  }

  /** The engine collects at 1.5 times what survived the last collection, even where that is past the limit. */
  private collectBeforeTheLimit(): void {
    const threshold = this.runtime + RUNTIME.gcThreshold;
    if (this.word(threshold) >>> 0 < this.limitBytes) return;
    const room = Math.max(this.limitBytes - this.bytesUsed, this.limitBytes / 64);
    if (this.bytesUsed + room / 2 < this.limitBytes) this.setWord(threshold, this.bytesUsed + room / 2);
  }

  private throwInGuest(error: unknown): number {
    let thrown: Handle;
    try {
      thrown = this.hooks.toGuestError(error);
    } catch (failure) {
      thrown = failure instanceof GuestException ? failure.value : this.null;
    }
    return this.raw._QTS_Throw(this.context, thrown);
  }

  private enter(native: Native, a: number, b: number, c: number, d: number = 0, e: number = 0, f: number = 0): number {
    try {
      return native(a, b, c, d, e, f);
    } catch (error) {
      return this.hooks.onCrash(error);
    }
  }

  /** Takes a new value into the current scope, or throws what the guest threw in its place. */
  private adopt(value: number): Handle {
    this.scoped.push(this.allocated(value));
    if (this.word(value + 4) !== TAG.exception) return value;
    throw this.exceptionFor(this.allocated(this.raw._QTS_ResolveException(this.context, value)));
  }

  /** Takes over `kept`, and releases it when the exception is collected. */
  exceptionFor(kept: Handle): GuestException<Handle> {
    const exception = new GuestException(kept);
    this.retainer.releaseWith(exception, kept);
    return exception;
  }

  private closeScope(mark: number): void {
    while (this.scoped.length > mark) this.release(this.scoped.pop() as Handle);
  }

  private readCString(value: Handle): string {
    const address = this.raw._QTS_GetString(this.context, value);
    try {
      return this.bytes.toString("utf8", this.allocated(address), this.bytes.indexOf(0, address));
    } finally {
      this.raw._QTS_FreeCString(this.context, address);
    }
  }

  private newCString(text: string): number {
    const address = this.allocate(Buffer.byteLength(text) + 1);
    this.bytes[address + this.bytes.write(text, address)] = 0;
    return address;
  }

  private withCString<T>(text: string, action: (address: number, length: number) => T): T {
    const address = this.newCString(text);
    try {
      return action(address, Buffer.byteLength(text));
    } finally {
      this.raw._free(address);
    }
  }

  allocate(size: number): number {
    return this.allocated(this.raw._malloc(size));
  }

  private allocated(address: number): number {
    if (address === 0) throw new OutOfMemoryError("Out of memory: the script's heap is full");
    return address;
  }

  private word(address: number): number {
    return this.words[address >>> 2];
  }

  private setWord(address: number, value: number): void {
    this.words[address >>> 2] = value;
  }
}
