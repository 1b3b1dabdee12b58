// Values cross between threads as structured clones. Those lose prototypes and refuse functions, so a parcel lists the
// objects that stand for library values, errors and functions, and the receiver restores them.
import { errorFieldsOf } from "../../bindings/glue/error-fields.ts";
import {
  checkNesting,
  defineField,
  isPlainObject,
  LOST_METHODS,
  refuseCompiler,
} from "../../bindings/glue/script-values.ts";
import { newError } from "./failures.ts";
import { LargeBuffers } from "./large-buffers.ts";

const VISITS_BETWEEN_POLLS = 1024;
/** A longer array of numbers crosses as a typed array, which is cloned many times faster. */
const LONGEST_PLAIN_LIST = 4096;
/** The prototypes that make an iterator iterable. */
const ITERATORS = {
  sync: { [Symbol.iterator]: itself },
  async: { [Symbol.asyncIterator]: itself },
};

type Callable = (...args: unknown[]) => unknown;
/** One of the program's objects, which stays on its thread. `entry` is the number of an instance's class. */
export type Reference = { reference: number; entry?: number };

type Mark =
  | Reference
  | { iterator: "sync" | "async" }
  | { lostMethods: string[]; of: string }
  | { numbers: Float64Array }
  | { className: string }
  | { target: number }
  | { error: { name: string; message: string; stack?: string } };

/** How an instance of a class that is not the library's crosses. */
export interface Copy {
  fields?: object;
  mark?: Mark;
}

export interface Parcel {
  value: unknown;
  marks: Map<object, Mark>;
}

/** The exports of `stdlib`. The main thread loads them only when a value needs them. */
export type Library = Record<string, unknown>;

export interface TransferHooks {
  /** A new function that runs one of the other side. */
  stubFor(target: number): Callable;
  /** Tells the other side that one of its functions is no longer held. */
  release(target: number): void;
  referenceTo(object: object): Reference | undefined;
  objectFor(reference: Reference): object;
  /** With `isLive`, the instance comes from a live object. */
  copyOf(instance: object, isLive: boolean): Copy;
  stackOf(error: Error): string | undefined;
  /** Throws when the copying should stop. */
  poll?(): void;
}

/** What a function of a live object gives is live too. */
type Sent = { call: Callable; isLive: boolean };

/** It outlives sessions, so that a late message about one function is never taken to be about another. */
let lastTarget = 0;

/** One thread's end. */
export class Transfer {
  private sent: Map<number, Sent> = new Map();
  private readonly dropped: FinalizationRegistry<number>;

  constructor(private readonly hooks: TransferHooks) {
    this.dropped = new FinalizationRegistry((target) => hooks.release(target));
  }

  functionAt(target: number): Sent {
    return this.sent.get(target) as Sent;
  }

  /** Gives a function that forgets all that is sent from now on. */
  checkpoint(): () => void {
    const sent = [...this.sent];
    return () => {
      this.sent = new Map(sent);
    };
  }

  forget(target: number): void {
    this.sent.delete(target);
  }

  pack(root: unknown, library: Library, isLive: boolean = false): Parcel {
    const marks = new Map<object, Mark>();
    const marked = (mark: Mark): object => {
      const placeholder = {};
      marks.set(placeholder, mark);
      return placeholder;
    };
    const refer = (object: object): object | undefined => {
      const reference = this.hooks.referenceTo(object);
      const className = reference && classNameOf(object, library);
      if (className) throw new TypeError(`A ${className} is a library value, which is copied and cannot be live`);
      return reference && marked(reference);
    };
    const large = new LargeBuffers();
    const leaf = (object: object): object => large.copy(object);
    const value = copyGraph(root, this.hooks.poll, leaf, refer, (object, holder) => {
      if (Array.isArray(object)) return { copy: marked({ numbers: new Float64Array(object) }) };
      if (typeof object === "function") {
        refuseCompiler(object);
        this.sent.set(++lastTarget, { call: (...args) => Reflect.apply(object, holder, args), isLive });
        return { copy: marked({ target: lastTarget }) };
      }
      if (object instanceof Error) {
        const error = { name: String(object.name), message: String(object.message), stack: this.hooks.stackOf(object) };
        return { copy: marked({ error }), fields: errorFieldsOf(object) };
      }
      if (object instanceof Promise) throw new TypeError("A promise inside a value cannot be copied: await it first");
      if (isPlainObject(object)) return { copy: {}, fields: object };
      const className = classNameOf(object, library);
      if (className) return { copy: marked({ className }), fields: object };
      if (holder && classNameOf(holder, library)) {
        throw new TypeError(`A ${classNameOf(holder, library)} cannot be copied to or from a sandbox`);
      }
      const { fields, mark } = this.hooks.copyOf(object, isLive);
      return { copy: mark ? marked(mark) : {}, fields };
    });
    return large.moveWith({ value, marks });
  }

  unpack({ value, marks }: Parcel, library: Library): unknown {
    if (marks.size === 0) return value;
    const lost = new Map<Mark, object>();
    const refer = (object: object): object | undefined => {
      const mark = marks.get(object);
      return mark && "reference" in mark ? this.hooks.objectFor(mark) : undefined;
    };
    const leaf = (object: object): object => object;
    return copyGraph(value, this.hooks.poll, leaf, refer, (object) => {
      const mark = marks.get(object);
      if (!mark || "reference" in mark) return { copy: {}, fields: object };
      if ("iterator" in mark) return { copy: Object.create(ITERATORS[mark.iterator]), fields: object };
      if ("lostMethods" in mark) {
        if (!lost.has(mark)) lost.set(mark, refusalsFor(mark.lostMethods, mark.of));
        return { copy: Object.defineProperty({}, LOST_METHODS, { value: lost.get(mark) }), fields: object };
      }
      if ("numbers" in mark) return { copy: listOf(mark.numbers, this.hooks.poll) };
      if ("error" in mark) return { copy: newError(mark.error), fields: object };
      if ("className" in mark)
        return { copy: Object.create((library[mark.className] as Callable).prototype), fields: object };
      const stub = this.hooks.stubFor(mark.target);
      this.dropped.register(stub, mark.target);
      return { copy: stub };
    });
  }
}

function itself(this: object): object {
  return this;
}

function refusalsFor(methods: string[], className: string): object {
  const refuse = (method: string): never => {
    throw new TypeError(
      `The script has a copy of this ${className}'s fields, without its method ${method}. The program can pass live(object) instead`,
    );
  };
  return Object.fromEntries(
    methods.map((method) => [method, { value: () => refuse(method), writable: true, configurable: true }]),
  );
}

const classNames: WeakMap<Library, Map<unknown, string>> = new WeakMap();

export function isLibraryValue(instance: object, library: Library): boolean {
  return !(instance instanceof Error) && classNameOf(instance, library) !== undefined;
}

function classNameOf(instance: object, library: Library): string | undefined {
  const names =
    classNames.get(library) ??
    new Map(Object.entries(library).map(([name, value]) => [(value as Callable).prototype, name]));
  classNames.set(library, names);
  for (let prototype = Object.getPrototypeOf(instance); prototype; prototype = Object.getPrototypeOf(prototype)) {
    if (names.has(prototype)) return names.get(prototype);
  }
  return undefined;
}

/** Copies what `refer` gives nothing for: collections, and whatever else as `replace` says, keeping cycles. Binary data is left to `leaf`. */
function copyGraph(
  root: unknown,
  poll: (() => void) | undefined,
  leaf: (object: object) => object,
  refer: (object: object) => object | undefined,
  replace: (object: object, holder?: object) => { copy: object; fields?: object },
): unknown {
  const copies = new Map<unknown, object>();
  let visits = 0;
  const visit = (value: unknown, holder: object | undefined, depth: number): unknown => {
    if (++visits % VISITS_BETWEEN_POLLS === 0) poll?.();
    if (typeof value === "symbol") throw new TypeError("A symbol cannot be copied to or from a sandbox");
    if (value === null || (typeof value !== "object" && typeof value !== "function")) return value;
    if (copies.has(value)) return copies.get(value);
    const remember = <T extends object>(copy: T): T => copies.set(value, copy) && copy;
    if (isLeaf(value)) return remember(leaf(value));
    checkNesting(depth);
    const inner = (item: unknown): unknown => visit(item, value, depth + 1);
    const reference = refer(value);
    if (reference) return remember(reference);
    if (Array.isArray(value) && !isLongNumberList(value)) {
      const copy = remember<unknown[]>([]);
      for (const item of value) copy.push(inner(item));
    } else if (value instanceof Map) {
      const copy = remember(new Map());
      for (const [key, item] of value) copy.set(inner(key), inner(item));
    } else if (value instanceof Set) {
      const copy = remember(new Set());
      for (const item of value) copy.add(inner(item));
    } else {
      const { copy, fields = {} } = replace(value, holder);
      remember(copy);
      for (const key of Object.keys(fields)) defineField(copy, key, inner(Reflect.get(fields, key)));
    }
    return copies.get(value);
  };
  return visit(root, undefined, 0);
}

function isLongNumberList(items: unknown[]): boolean {
  if (items.length <= LONGEST_PLAIN_LIST) return false;
  for (let i = 0; i < items.length; i++) if (typeof items[i] !== "number") return false;
  return true;
}

function listOf(numbers: Float64Array, poll: (() => void) | undefined): number[] {
  const list: number[] = new Array(numbers.length);
  for (let i = 0; i < numbers.length; i++) {
    if (i % VISITS_BETWEEN_POLLS === 0) poll?.();
    list[i] = numbers[i];
  }
  return list;
}

function isLeaf(value: object): boolean {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer || value instanceof Date || value instanceof RegExp;
}
