import { isUtf8 } from "node:buffer";
import type { ValueType } from "../../backend/guest.ts";
import { KINDS, type Kind, LEAST_STACK, REGISTRY } from "./layout.ts";
import type { Api } from "./load.ts";

/** Above 0, a slot in the stack of the running host function. Below 0, one in the registry. 0 is `nil`. */
export type Handle = number;

const SCRATCH_BYTES = 1024;
const SLOTS_AT_A_TIME = 64;
const BYTES = { object: 64, slot: 16 };
const TYPES: ValueType[] = KINDS.map((kind) =>
  kind === "nil" ? "undefined" : kind === "boolean" || kind === "number" || kind === "string" ? kind : "object",
);

/** Lua's values, through its stack. Nothing here looks at a metatable or raises a Lua error. */
export abstract class Stack {
  readonly undefined: Handle = 0;
  protected api!: Api;
  protected bytes!: Buffer;
  protected scratch: number = 0;
  /** The thread whose stack the handles are in, how much of that is used, and how much may be. */
  protected state: number = 0;
  protected top: number = 0;
  protected room: number = LEAST_STACK;

  /** Throws unless the heap can take this much more. */
  protected abstract makeRoom(bytes: number): void;

  protected attach(api: Api, bytes: Buffer, state: number): void {
    [this.api, this.bytes, this.state] = [api, bytes, state];
    this.scratch = api.malloc(SCRATCH_BYTES);
  }

  scope<T>(action: () => T): T {
    const { top } = this;
    try {
      return action();
    } finally {
      this.dropTo(top);
    }
  }

  keep(value: Handle): Handle {
    if (this.kindOf(value) === "nil") return 0;
    this.push(value);
    this.top--;
    return -this.api.luaL_ref(this.state, REGISTRY);
  }

  release(kept: Handle): void {
    if (kept < 0) this.api.luaL_unref(this.state, REGISTRY, -kept);
  }

  kindOf(value: Handle): Kind {
    return KINDS[this.tagOf(value)];
  }

  typeOf(value: Handle): ValueType {
    return TYPES[this.tagOf(value)];
  }

  addressOf(object: Handle): number {
    return this.api.lua_topointer(this.state, this.slotOf(object));
  }

  isSame(a: Handle, b: Handle): boolean {
    return this.api.lua_rawequal(this.state, this.slotOf(a), this.slotOf(b)) !== 0;
  }

  argumentAt(argv: Handle, index: number): Handle {
    return argv + index;
  }

  isTruthy(value: Handle): boolean {
    return this.api.lua_toboolean(this.state, this.slotOf(value)) !== 0;
  }

  readNumber(value: Handle): number {
    return this.api.lua_tonumberx(this.state, this.slotOf(value), 0);
  }

  /** Undefined for a float, even a whole one. */
  readInteger(value: Handle): bigint | undefined {
    const slot = this.slotOf(value);
    return this.api.lua_isinteger(this.state, slot) ? BigInt(this.api.lua_tointegerx(this.state, slot, 0)) : undefined;
  }

  readNumbersAt(first: Handle, count: number): number[] | undefined {
    const numbers: number[] = [];
    for (let slot = first; slot < first + count; slot++) {
      if (this.kindOf(slot) !== "number") return undefined;
      numbers.push(this.readNumber(slot));
    }
    return numbers;
  }

  /** A view, valid for as long as the string lives. */
  bytesOf(text: Handle): Buffer {
    const start = this.api.lua_tolstring(this.state, this.slotOf(text), this.scratch);
    return this.bytes.subarray(start, start + this.bytes.readUInt32LE(this.scratch));
  }

  readString(text: Handle): string {
    const bytes = this.bytesOf(text);
    if (isUtf8(bytes)) return bytes.toString();
    throw new TypeError("A string that is not UTF-8 text cannot leave the script. Pass bytes as { text:byte(1, -1) }");
  }

  newBoolean(value: boolean): Handle {
    return this.pushed(this.api.lua_pushboolean(this.withSlot(), Number(value)));
  }

  newFloat(value: number): Handle {
    return this.pushed(this.api.lua_pushnumber(this.withSlot(), value));
  }

  newInteger(value: bigint): Handle {
    return this.pushed(this.api.lua_pushinteger(this.withSlot(), value));
  }

  newString(text: string): Handle {
    return this.withBytes(text, (start, length) => {
      this.makeRoom(length);
      return this.pushed(this.api.lua_pushlstring(this.withSlot(), start, length));
    });
  }

  newTable(length: number = 0): Handle {
    this.makeRoom(BYTES.object + BYTES.slot * length);
    return this.pushed(this.api.lua_createtable(this.withSlot(), length, 0));
  }

  /** What `#` gives for a table without a metatable. */
  lengthOf(table: Handle): number {
    return Number(this.api.lua_rawlen(this.state, this.slotOf(table)));
  }

  elementOf(table: Handle, index: number): Handle {
    const slot = this.slotOf(table);
    return this.pushed(this.api.lua_rawgeti(this.withSlot(), slot, BigInt(index)));
  }

  lookUp(table: Handle, key: Handle): Handle {
    const slot = this.slotOf(table);
    const result = this.push(key);
    this.api.lua_rawget(this.state, slot);
    return result;
  }

  /** It takes no room in the heap, so no finalizer runs. */
  fieldOf(table: Handle, name: string): Handle {
    const slot = this.slotOf(table);
    const wanted = Buffer.from(name);
    const key = this.push(0);
    while (this.next(slot)) {
      if (this.kindOf(key) === "string" && wanted.equals(this.bytesOf(key))) return key + 1;
      this.dropTo(key);
    }
    return 0;
  }

  /** Each visit is a scope. It may end the walk by giving `false`. */
  forEach(table: Handle, visit: (key: Handle, value: Handle) => unknown): void {
    const slot = this.slotOf(table);
    const key = this.push(0);
    while (this.next(slot) && visit(key, key + 1) !== false) this.dropTo(key);
  }

  /** The key is neither `nil` nor NaN. */
  set(table: Handle, key: Handle, value: Handle): void {
    const slot = this.slotOf(table);
    this.push(key);
    this.push(value);
    this.api.lua_rawset(this.state, slot);
    this.top -= 2;
  }

  /** `make` runs in a scope. */
  setElement(table: Handle, index: number, make: () => Handle): void {
    const { top } = this;
    const slot = this.slotOf(table);
    const value = make();
    if (value <= top || value !== this.top) this.push(value);
    this.api.lua_rawseti(this.state, slot, BigInt(index));
    this.top--;
    this.dropTo(top);
  }

  metatableOf(value: Handle): Handle {
    const slot = this.slotOf(value);
    return this.api.lua_getmetatable(this.withSlot(), slot) ? ++this.top : 0;
  }

  setMetatable(value: Handle, metatable: Handle): Handle {
    const slot = this.slotOf(value);
    this.push(metatable);
    this.api.lua_setmetatable(this.state, slot);
    this.top--;
    return slot;
  }

  protected push(value: Handle): Handle {
    const state = this.withSlot();
    if (value > 0) this.api.lua_pushvalue(state, value);
    else if (value < 0) this.api.lua_rawgeti(state, REGISTRY, BigInt(-value));
    else this.api.lua_pushnil(state);
    return ++this.top;
  }

  protected toTop(value: Handle): void {
    if (value === 0 || value !== this.top) this.push(value);
  }

  protected slotOf(value: Handle): number {
    return value > 0 ? value : this.push(value);
  }

  /** The thread, with room for one more value. Whatever puts one there goes through `pushed`. */
  protected withSlot(): number {
    if (this.top + 1 < this.room) return this.state;
    if (!this.api.lua_checkstack(this.state, SLOTS_AT_A_TIME)) throw new RangeError("stack overflow");
    this.room = this.top + SLOTS_AT_A_TIME;
    return this.state;
  }

  protected pushed(_result: number): Handle {
    return ++this.top;
  }

  protected dropTo(top: number): void {
    if (top !== this.top) this.api.lua_settop(this.state, top);
    this.top = top;
  }

  /** Lends `use` the text as a C string. */
  protected withBytes<T>(text: string, use: (start: number, length: number) => T): T {
    const length = Buffer.byteLength(text);
    // A finalizer may run in `use`, but only after Lua has copied the text.
    const isShort = length < SCRATCH_BYTES;
    if (!isShort) this.makeRoom(length);
    const start = isShort ? this.scratch : this.api.malloc(length + 1);
    this.bytes[start + this.bytes.write(text, start, length)] = 0;
    try {
      return use(start, length);
    } finally {
      if (!isShort) this.api.free(start);
    }
  }

  protected textAt(start: number): string {
    return start === 0 ? "" : this.bytes.toString("utf8", start, this.bytes.indexOf(0, start));
  }

  private tagOf(value: Handle): number {
    return value === 0 ? 0 : this.api.lua_type(this.state, this.slotOf(value));
  }

  /** Replaces the key at the top by the next one and its value, or drops it. */
  private next(table: number): boolean {
    const hasMore = this.api.lua_next(this.withSlot(), table) !== 0;
    this.top += hasMore ? 1 : -1;
    return hasMore;
  }
}
