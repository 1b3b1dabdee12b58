import { GuestException, OutOfMemoryError } from "../../backend/errors.ts";
import type { Guest, HostFunction } from "../../backend/guest.ts";
import type { Snapshot } from "../../backend/machine.ts";
import { Retainer } from "../../backend/retainer.ts";
import {
  ADDED_FUNCTIONS,
  ALLOW_HOOK,
  CELL,
  COUNT_HOOK,
  DEBUG,
  HEAP_END,
  LEAST_STACK,
  RANDOM_BYTES,
  REFERENCE,
  REGISTRY,
  STATUS,
} from "./layout.ts";
import { LONG_JUMP, loadLua } from "./load.ts";
import { type Handle, Stack } from "./stack.ts";

/** The title of our own Lua code, which traces leave out. */
export const OWN_CODE = "<gluepad>";

const LIBRARIES = ["coroutine", "math", "string", "table", "utf8"];
/** Lua raises this very string when it gets no memory, and calls no message handler for it. */
const NO_MEMORY = "not enough memory";
const FUEL = 10_000;
const MOST_LEVELS = 40;
/** What a turn may take beyond the limit, so that a cell can run that drops the data. */
const ALLOWANCE = { eachTurn: 2 ** 18, inAll: 2 ** 22 };
/** The rest of what a 32-bit memory can have is for the gaps between blocks. */
const MOST_LIMIT = 1.5 * 2 ** 30;
const LARGE_BYTES = 65_536;
/** Pages that have been touched stay with the thread. */
const MOST_GROWTH_KEPT = 2 ** 26;

/** A function that is running. */
export interface Level {
  title: string;
  line: number;
  name: string;
  isMain: boolean;
}

export class LuaException extends GuestException<Handle> {
  /** The innermost level is first. */
  trace: Level[] = [];
  isOutOfMemory: boolean = false;
}

export interface EngineHooks {
  shouldInterrupt(): boolean;
  collectHostGarbage(): void;
  onReferenceDropped(id: number): void;
  toGuestError(error: unknown): Handle;
  /** The engine's state cannot be trusted any more. */
  onCrash(): never;
  /** What to say when the heap is full. */
  heapFull(): string;
}

interface Callee {
  implementation: HostFunction<Handle>;
  isMethod: boolean;
}

/**
 * One Lua state, with its limits. A Lua error must never pass through host code, so only Lua code is refused memory;
 * the host asks `makeRoom` first.
 */
export class Engine extends Stack implements Guest<Handle> {
  readonly retainer: Retainer<Handle>;
  limitBytes: number;
  readonly globals: Handle;
  private readonly running: number[];
  private readonly cells: Uint32Array;
  /** By address: the id of each reference to a host object, and what is behind each host function. */
  private readonly references: Map<number, number | Callee> = new Map();
  private readonly kept: Record<"byId" | "noMemory" | "tracer" | "getter", Handle>;
  private readonly debug: { record: number; wanted: number };
  private readonly randomState: number;
  /** How many protected calls were under way when host code last took over. Lua code, finalizers too, runs in a further one. */
  private hostDepth: number = 0;
  private mustCollect: boolean = false;
  private hasRefused: boolean = false;
  /** Where the latest error was raised. */
  private trace: Level[] = [];
  private traceOfStop: Level[] | undefined;
  /** An error keeps its trace when it passes through a host function. */
  private rethrown: LuaException | undefined;

  constructor(
    wasm: WebAssembly.Module,
    limitBytes: number,
    private readonly hooks: EngineHooks,
  ) {
    super();
    this.limitBytes = Math.min(limitBytes, MOST_LIMIT);
    const { api, bytes, running } = loadLua(
      wasm,
      2 * this.limitBytes,
      {
        poll: (mayRaise) => this.poll(mayRaise !== 0),
        refuses: () => this.refuses(),
        collect: () => this.collectGarbage(running.at(-1)),
        freed: (block) => this.forget(block + REFERENCE.headerBytes),
        callHost: (thread) => this.callHost(thread),
        stop: (thread) => (hooks.shouldInterrupt() ? this.raiseStop(thread) : api.lua_sethook(thread, 0, 0, 0)),
      },
      hooks.onCrash,
    );
    this.running = running;
    this.cells = new Uint32Array(bytes.buffer, 0, 16);
    this.cells[CELL.limit / 4] = this.limitBytes;
    this.attach(api, bytes, api.lua_newstate(ADDED_FUNCTIONS.allocate, 0));
    this.retainer = new Retainer(this, hooks.collectHostGarbage);
    this.debug = { record: api.malloc(DEBUG.size), wanted: api.malloc(4) };
    bytes.write("Sln\0", this.debug.wanted);

    this.globals = this.keep(this.open("base"));
    for (const name of LIBRARIES) this.set(this.globals, this.newString(name), this.open(name));
    api.lua_getupvalue(this.state, this.fieldOf(this.fieldOf(this.globals, "math"), "random"), 1);
    this.randomState = this.addressOf(++this.top);
    this.seed();
    const weak = this.newTable();
    this.set(weak, this.newString("__mode"), this.newString("v"));
    const tracer = this.newFunction("trace", (_self, _argc, error) => {
      this.trace = this.traceFor(error, this.running);
      return error;
    });
    this.kept = {
      byId: this.keep(this.setMetatable(this.newTable(), weak)),
      noMemory: this.keep(this.newString(NO_MEMORY)),
      tracer: this.keep(tracer),
      getter: this.keep(this.compile("local object, key = ... return object[key]", OWN_CODE)),
    };
    this.dropTo(0);
  }

  get bytesUsed(): number {
    return this.cells[CELL.used / 4];
  }

  get isStopping(): boolean {
    return this.hooks.shouldInterrupt();
  }

  /** The coroutine that has called the running host function, if it can yield from there. */
  get yieldableThread(): number | undefined {
    return this.api.lua_isyieldable(this.state) ? this.state : undefined;
  }

  /** From the next turn on. The engine's memory was made for the first limit, so this is no more than that. */
  limitTo(bytes: number): void {
    this.limitBytes = Math.min(bytes, MOST_LIMIT);
  }

  /** Comes before each entry into an idle engine. */
  beginTurn(): void {
    const allowed = Math.min(this.bytesUsed + ALLOWANCE.eachTurn, this.limitBytes + ALLOWANCE.inAll);
    this.cells[CELL.limit / 4] = Math.max(this.limitBytes, allowed);
    this.hasRefused = false;
    this.traceOfStop = undefined;
    this.rethrown = undefined;
  }

  checkInterrupt(): void {
    if (this.isStopping) throw new LuaException(this.kept.noMemory);
  }

  /** Lua answers a refused allocation with a full collection that runs no finalizer, which is safe in any host code. */
  collectGarbage(thread: number = this.state): void {
    const { api, cells, hostDepth } = this;
    const limit = cells[CELL.limit / 4];
    cells[CELL.limit / 4] = 0;
    this.mustCollect = true;
    this.hostDepth = this.running.length;
    api.lua_createtable(thread, 0, 0);
    api.lua_settop(thread, -2);
    cells[CELL.limit / 4] = limit;
    this.hostDepth = hostDepth;
  }

  newReference(id: number): Handle {
    const reference = this.newUserdata(id);
    this.setElement(this.kept.byId, id, () => reference);
    return reference;
  }

  objectAt(address: number): Handle | undefined {
    const reference = this.elementOf(this.kept.byId, this.references.get(address) as number);
    return this.kindOf(reference) === "nil" ? undefined : reference;
  }

  newFunction(_name: string, implementation: HostFunction<Handle>, isMethod: boolean = false): Handle {
    const closure = this.newUserdata({ implementation, isMethod });
    this.api.lua_pushcclosure(this.state, ADDED_FUNCTIONS.callHost, 1);
    return closure;
  }

  /** Text only: bytecode can break out of the interpreter. */
  compile(code: string, title: string): Handle {
    const { api } = this;
    // Of a long name, Lua shows the end after "@".
    const name = api.lua_tolstring(this.state, this.newString(`@${title}`), 0);
    const mode = api.lua_tolstring(this.state, this.newString("t"), 0);
    // Finalizers may run while the text is read, and use the scratch space.
    const text = api.lua_tolstring(this.state, this.newString(code), 0);
    const length = Buffer.byteLength(code);
    const status = api.luaL_loadbufferx(this.withSlot(), text, length, name, mode);
    const result = this.pushed(status);
    if (status === STATUS.ok) return result;
    const exception = this.exceptionFor(result, []);
    throw exception.isOutOfMemory ? exception : new SyntaxError(this.bytesOf(result).toString());
  }

  get(object: Handle, name: string): Handle {
    return this.call(this.kept.getter, [object, this.newString(name)]);
  }

  /** Whether a function that was found in `holder` takes that as its first argument, as one written with a colon does. */
  isMethod(fn: Handle, holder: Handle): boolean {
    const isInstance = this.kindOf(holder) === "userdata";
    this.push(fn);
    return isInstance || /^(self|this)$/.test(this.textAt(this.api.lua_getlocal(this.state, 0, 1)));
  }

  call(fn: Handle, args: readonly Handle[], self?: Handle): Handle {
    const isMethod = self !== undefined && this.isMethod(fn, self);
    const tracer = this.push(this.kept.tracer);
    for (const value of isMethod ? [fn, self, ...args] : [fn, ...args]) this.push(value);
    this.trace = [];
    const status = this.api.lua_pcallk(this.state, this.top - tracer - 1, 1, tracer, 0, 0);
    this.top = tracer + 1;
    if (status !== STATUS.ok) throw this.exceptionFor(this.top, this.trace);
    return this.top;
  }

  /** How many arguments a function can see. */
  reachOf(fn: Handle): number {
    const { record } = this.debug;
    this.push(fn);
    this.withBytes(">u", (wanted) => this.api.lua_getinfo(this.state, wanted, record));
    this.top--;
    return this.bytes[record + DEBUG.isVariadic] ? Infinity : this.bytes[record + DEBUG.parameterCount];
  }

  newThread(): Handle {
    this.makeRoom(0);
    return this.pushed(this.api.lua_newthread(this.withSlot()));
  }

  /** A new thread is given its function and the arguments. Gives the function's result, or undefined at a yield. */
  resume(coroutine: Handle, values: Handle[]): Handle | undefined {
    const { api, state } = this;
    const thread = api.lua_tothread(state, this.slotOf(coroutine));
    if (!api.lua_checkstack(thread, values.length)) throw new RangeError("stack overflow");
    for (const value of values) this.push(value);
    api.lua_xmove(state, thread, values.length);
    this.top -= values.length;
    const argc = Math.max(0, values.length - 1);
    const status = api.lua_resume(thread, state, argc, this.scratch);
    if (status === STATUS.yielded) return undefined;
    const take = (): Handle => this.pushed(api.lua_xmove(thread, this.withSlot(), 1));
    if (status === STATUS.ok) return take();
    // The stack of a thread that has failed is still there, also when memory has run out.
    api.lua_pushvalue(thread, -1);
    const error = take();
    const trace = this.traceFor(error, [thread]);
    const hasClosed = api.lua_resetthread(thread) !== STATUS.ok;
    throw this.exceptionFor(hasClosed ? take() : error, trace);
  }

  /** The script's functions that are running, the innermost first. */
  levels(most: number = MOST_LEVELS, threads: number[] = this.running): Level[] {
    const { api, bytes } = this;
    const { record, wanted } = this.debug;
    const textOf = (field: number): string => this.textAt(bytes.readUInt32LE(record + field));
    const levels: Level[] = [];
    for (const thread of new Set(threads.toReversed())) {
      let called: Level | undefined;
      for (let at = 0; levels.length < most && at < MOST_LEVELS && api.lua_getstack(thread, at, record); at++) {
        api.lua_getinfo(thread, wanted, record);
        const line = bytes.readInt32LE(record + DEBUG.currentLine);
        const source = line > 0 ? textOf(DEBUG.source) : `@${OWN_CODE}`;
        const title = /^[@=]/.test(source) ? source.slice(1) : "<load>";
        // Lua names a function after its caller's variable, and ours mean nothing to the user.
        if (title === OWN_CODE && called) called.name = "";
        called =
          title === OWN_CODE
            ? undefined
            : { title, line, name: textOf(DEBUG.name), isMain: textOf(DEBUG.what) === "main" };
        if (called) levels.push(called);
      }
    }
    return levels;
  }

  /** Of an idle engine, all of whose state is in its memory. */
  snapshot(): Omit<Snapshot, "parts"> {
    const { api, bytes } = this;
    const end = (): number => bytes.readUInt32LE(HEAP_END);
    const copy = Buffer.from(bytes.subarray(0, end()));
    const restore = (): boolean => {
      if (end() - copy.length > MOST_GROWTH_KEPT) return false;
      bytes.fill(0, copy.length, Math.max(end(), copy.length)).set(copy);
      this.seed();
      return true;
    };
    return { shared: [api, bytes.buffer], restore };
  }

  protected makeRoom(bytes: number): void {
    if (this.fits(bytes)) return;
    this.collectGarbage();
    if (!this.fits(bytes)) throw new OutOfMemoryError(this.hooks.heapFull());
  }

  private fits(bytes: number): boolean {
    if (this.bytesUsed + bytes > this.cells[CELL.limit / 4]) return false;
    if (bytes < LARGE_BYTES) return true;
    // The free memory may all be in small gaps.
    const trial = this.api.malloc(bytes + LARGE_BYTES);
    this.api.free(trial);
    return trial !== 0;
  }

  private refuses(): boolean {
    const isInLua = this.running.length > this.hostDepth;
    const refuses = this.mustCollect || isInLua;
    this.hasRefused ||= isInLua;
    this.mustCollect = false;
    return refuses;
  }

  /** Lua's own seed is the time in seconds, which sandboxes would share. */
  private seed(): void {
    for (let at = 0; at < RANDOM_BYTES; at++) this.bytes[this.randomState + at] = 256 * Math.random();
  }

  private open(library: string): Handle {
    this.api[`luaopen_${library}`](this.state);
    return ++this.top;
  }

  private newUserdata(meaning: number | Callee): Handle {
    this.makeRoom(REFERENCE.bytes);
    const address = this.api.lua_newuserdatauv(this.withSlot(), REFERENCE.bytes - REFERENCE.headerBytes, 0);
    this.references.set(address, meaning);
    return ++this.top;
  }

  private forget(address: number): void {
    const meaning = this.references.get(address);
    this.references.delete(address);
    if (typeof meaning === "number") this.hooks.onReferenceDropped(meaning);
  }

  private callHost(thread: number): number {
    const { api, state, top, room, hostDepth } = this;
    const { implementation, isMethod } = this.references.get(api.lua_touserdata(thread, REGISTRY - 1)) as Callee;
    const argc = api.lua_gettop(thread);
    this.state = thread;
    this.top = argc;
    this.room = argc + LEAST_STACK;
    this.hostDepth = this.running.length;
    let hasFailed = false;
    try {
      this.toTop(isMethod && argc > 0 ? implementation(1, argc - 1, 2) : implementation(0, argc, 1));
    } catch (error) {
      hasFailed = true;
      this.pushError(error);
    }
    this.state = state;
    this.top = top;
    this.room = room;
    this.hostDepth = hostDepth;
    if (!hasFailed) return 1;
    return this.isStopping ? this.raiseStop(thread) : api.lua_error(thread);
  }

  private pushError(error: unknown): void {
    if (error === LONG_JUMP) this.hooks.onCrash();
    this.dropTo(0);
    if (this.isStopping) return;
    if (error instanceof LuaException) this.rethrown = error;
    try {
      this.toTop(this.hooks.toGuestError(error));
    } catch {
      this.hasRefused = true;
      this.push(this.kept.noMemory);
    }
  }

  private traceFor(error: Handle, threads: number[]): Level[] {
    const { rethrown } = this;
    return rethrown?.trace.length && this.isSame(rethrown.value, error)
      ? rethrown.trace
      : this.levels(MOST_LEVELS, threads);
  }

  private exceptionFor(error: Handle, trace: Level[]): LuaException {
    const exception = new LuaException(this.keep(error));
    exception.trace = this.traceOfStop ?? trace;
    exception.isOutOfMemory = this.hasRefused && this.isSame(error, this.kept.noMemory);
    this.retainer.releaseWith(exception, exception.value);
    return exception;
  }

  private poll(mayRaise: boolean): number {
    if (!this.isStopping) return FUEL;
    if (mayRaise) this.raiseStop(this.running[this.running.length - 1]);
    this.hookAll();
    return 0;
  }

  /** From now on, each instruction of each running thread raises an error, so catching one is of no use. */
  private hookAll(): void {
    for (const thread of this.running) {
      if (!this.api.lua_gethookmask(thread)) this.api.lua_sethook(thread, ADDED_FUNCTIONS.stop, COUNT_HOOK, 1);
      // Lua turns hooks off in a finalizer.
      this.bytes[thread + ALLOW_HOOK] = 1;
    }
  }

  private raiseStop(thread: number): number {
    this.traceOfStop ??= this.levels();
    this.hookAll();
    this.api.lua_rawgeti(thread, REGISTRY, BigInt(-this.kept.noMemory));
    return this.api.lua_error(thread);
  }
}
