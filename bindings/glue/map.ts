import type { Alias, Signature, Type, TypeParameter } from "./type.ts";

/** Names, and what they stand for. A name that is missing is looked for through `extends`. */
export interface GlueMap {
  readonly kind: "map";
  readonly entries: Map<string, Entry>;
  /** The aliases that signatures refer to. Only the outermost maps have any. */
  readonly types: Map<string, Alias>;
  readonly extends?: GlueMap | Resolver;
  readonly doc?: string;
}

/** Finds a name that a map lacks. */
export type Resolver = (name: string) => Entry | undefined;

export type Entry = GlueMap | FunctionEntry | PropertyEntry | ClassEntry;

/** A function, a method or a constructor. Its arguments are checked against the signatures before `call` runs. */
export interface FunctionEntry {
  readonly kind: "function";
  readonly signatures: Signature[];
  /** The library's change no data that they are given, so nothing has to be carried back. */
  readonly isOfLibrary?: boolean;
  /** `self` is the instance for a method, the host class for a static, and otherwise undefined. */
  call(self: unknown, args: unknown[]): unknown;
}

/** A constant, a variable or a field. Without `set` it is read-only. */
export interface PropertyEntry {
  readonly kind: "property";
  readonly type: Type;
  /** The data that the library's give is the script's to change. A change of any other arrives, or is an error. */
  readonly isOfLibrary?: boolean;
  /** It gives what it holds, and runs no code. A change of that data is made in place, and `set` then gets the same data. */
  readonly isField?: boolean;
  readonly doc?: string;
  get(self: unknown): unknown;
  set?(self: unknown, value: unknown): void;
}

/** Any class, whether or not its constructor is public. */
export interface HostClass {
  readonly prototype: object;
  readonly name: string;
}

export interface ClassEntry {
  readonly kind: "class";
  readonly name: string;
  readonly host: HostClass;
  /** Absent when scripts cannot construct the class. */
  readonly construct?: FunctionEntry;
  /** Methods and properties. Its `extends` is the base's `members`. `ITERATOR` names `[Symbol.iterator]`. */
  readonly members: GlueMap;
  readonly statics: GlueMap;
  /** The method that each operator calls. Those of `base` are not repeated. */
  readonly operators: Partial<Record<Operator, string>>;
  /** Computes a tree whose first object is `self` in one call, exactly as the operators would, or gives nothing. */
  readonly fuse?: (self: object, tree: OperatorTree) => object | undefined;
  readonly base?: ClassEntry;
  readonly baseArguments?: Type[];
  readonly typeParameters?: TypeParameter[];
  readonly abstract?: boolean;
  /** The class extends `Error`. Errors are copied, not referred to, so it has no members. */
  readonly isError?: boolean;
  /** The members that an instance lists as its own. Where this is given, a script can add no others. */
  readonly fields?: string[];
  readonly doc?: string;
}

export const ITERATOR = "[Symbol.iterator]";

export const BINARY_OPERATORS = ["+", "-", "*", "/", "%", "**", "&", "|", "^", "<", "<=", ">", ">="] as const;
export const OTHER_OPERATORS = ["unary -", "unary ~", "[]", "[]=", "[list]", "[list]="] as const;
export type BinaryOperator = (typeof BINARY_OPERATORS)[number];

/**
 * What an `@operator` tag can name. `a - b` calls the `-` method of `a`; when `a` has none, the `reflected -` method of
 * `b`. `unary -` is negation, `[]` reads by index and `[]=` writes. `[list]` and `[list]=` do so where an index is an
 * array or a bound object.
 */
export type Operator = BinaryOperator | `reflected ${BinaryOperator}` | (typeof OTHER_OPERATORS)[number];

/** A host object, or an operator with its operands, of which at most one is a number. */
export type OperatorTree = object | [operator: Operator, left: OperatorTree | number, right?: OperatorTree | number];

export const OPERATORS: readonly Operator[] = [
  ...BINARY_OPERATORS,
  ...BINARY_OPERATORS.map((operator) => `reflected ${operator}` as const),
  ...OTHER_OPERATORS,
];

export function createMap(parts: Partial<Omit<GlueMap, "kind">> = {}): GlueMap {
  return { kind: "map", entries: new Map(), types: new Map(), ...parts };
}

/** Tells an entry from data that happens to have a `kind`. */
export function isEntry(value: unknown): value is Entry {
  const entry = value as Entry | undefined;
  if (entry?.kind === "map") return entry.entries instanceof Map;
  if (entry?.kind === "class") return typeof entry.host === "function";
  return entry?.kind === "function"
    ? typeof entry.call === "function"
    : entry?.kind === "property" && typeof entry.get === "function";
}

export function isMap(value: unknown): value is GlueMap {
  return isEntry(value) && value.kind === "map";
}

/** As data, an entry would give a script its functions without their checks. */
export function refuseEntry(value: unknown): void {
  if (isEntry(value)) throw new TypeError("What glue has made crosses only in a glue.map that is one of the globals");
}

/** Looks a name up in a map, then in what it extends. */
export function find(map: GlueMap, name: string): Entry | undefined {
  const own = map.entries.get(name);
  if (own || !map.extends) return own;
  return typeof map.extends === "function" ? map.extends(name) : find(map.extends, name);
}

/** A map and the maps that it extends, nearest first. */
export function lineage(map: GlueMap): GlueMap[] {
  return typeof map.extends === "object" ? [map, ...lineage(map.extends)] : [map];
}

/** Own and inherited entries. What only a resolver knows cannot be listed. */
export function allEntries(map: GlueMap): Map<string, Entry> {
  return new Map(
    lineage(map)
      .reverse()
      .flatMap(({ entries }) => [...entries]),
  );
}
