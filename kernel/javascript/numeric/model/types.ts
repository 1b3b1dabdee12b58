import type { ClassEntry, Entry } from "../../../../bindings/glue/map.ts";
import type { ElementType } from "../../../../stdlib/core/element-type.ts";
import type { Kind } from "../wasm/code.ts";
import type { Region } from "./region.ts";

/** How a value is reached from a hot spot. It is followed anew at each entry, since addresses do not last. */
export type Path =
  | { key: "scope" | "values" | "entries" }
  /** A variable as the function at `of` sees it, a property, or an element. */
  | { key: string; step: "variable" | "property"; of: Path; name: string }
  | { key: string; step: "element"; of: Path; index: number };

/** The closure that a hot spot makes over its variables. */
export const SCOPE: Path = { key: "scope" };
/** The array whose values or entries a hot `for…of` goes through. */
export const CURSORS: Record<"values" | "entries", Path> = { values: { key: "values" }, entries: { key: "entries" } };

export function pathTo(step: "variable" | "property", of: Path, name: string): Path {
  return { key: `${of.key}${step === "variable" ? ":" : "."}${name}`, step, of, name };
}

export type Type = Scalar | TypedArrayType | ArrayType | ObjectType | HostedType | FixedType | SettingType;

export type HostedType = LibraryType | GridType | SmallType;

/** An `int` has 32 bits and is never -0. It is only a quicker form of a `number`. */
export interface Scalar {
  kind: "int" | "number" | "boolean" | "undefined";
}

export const INT: Scalar = { kind: "int" };
export const NUMBER: Scalar = { kind: "number" };
export const BOOLEAN: Scalar = { kind: "boolean" };
export const UNDEFINED: Scalar = { kind: "undefined" };

export interface TypedArrayType {
  kind: "typed";
  name: string;
}

/** What is read from an array or a field is always checked, so its type is a guess that may grow. */
export interface Content {
  /** Names the guess that a number is an `int`. */
  key: string;
  type?: Type;
}

export interface ArrayType {
  kind: "array";
  element: Content;
}

/** Plain objects or instances of a script's class that have the same keys. */
export interface ObjectType {
  kind: "object";
  key: string;
  /** As `Heap.keysOf` numbers them. */
  keys: number[];
  /** One such object. Those that only literals make have none. */
  sample?: Path;
  fields: Map<string, Content & { index: number; isWritten?: boolean }>;
  methods: Map<string, FixedType>;
}

/** A library object, which stays on the host. It is an instance of `entry`, or of a class that extends it. */
export interface LibraryType {
  kind: "library";
  entry: ClassEntry;
}

/** A vector or a matrix whose elements compiled code reaches by itself, through the page cache. */
export interface GridType {
  kind: "grid";
  entry: ClassEntry;
  elementType: ElementType;
  /** The value that it was made for could also be a `SmallType`. */
  isSmall?: boolean;
}

/** A plain vector or matrix of a few f64, on which compiled code does arithmetic by itself. It holds a `RECORD`. */
interface SmallType {
  kind: "small";
  entry: ClassEntry;
}

/** A function, a class or a namespace: the same object throughout a run, so the code holds nothing for it. */
export interface FixedType {
  kind: "fixed";
  path: Path;
  identity: Identity;
}

/** Text or null that the code can only compare and pass on, such as a mode. Without a path it is a literal. */
export interface SettingType {
  kind: "setting";
  value: string | null;
  path?: Path;
}

/** A string names a built-in, or is empty for an object of which only the members matter. */
export type Identity = Region | Entry | string;

export const isNumeric = ({ kind }: Type): boolean => kind === "int" || kind === "number";

export function isLibrary(type: Type): type is HostedType {
  return type.kind === "library" || type.kind === "grid" || type.kind === "small";
}

/** Compiled code knows such a value without holding it, and so cannot store it. */
export function isKnown(type: Type): type is FixedType | SettingType {
  return type.kind === "fixed" || type.kind === "setting";
}

/** Compiled code holds the address of such an object, without a count: none is freed while it runs. */
export function isInEngine(type: Type): type is TypedArrayType | ArrayType | ObjectType {
  return type.kind === "typed" || type.kind === "array" || type.kind === "object";
}

export function kindOf({ kind }: Type): Kind {
  if (kind === "number") return "f64";
  return kind === "library" ? "ref" : "i32";
}

/** Equal for types that need the same code. */
export function keyOf(type: Type): string {
  switch (type.kind) {
    case "typed":
      return type.name;
    case "array":
      return type.element.key;
    case "object":
      return type.key;
    case "library":
      return type.entry.name;
    case "grid":
      return `${type.entry.name} ${type.elementType}`;
    case "small":
      return `small ${type.entry.name}`;
    case "fixed":
      return type.path.key;
    case "setting":
      return type.path?.key ?? JSON.stringify(type.value);
    default:
      return type.kind;
  }
}

/** For messages: "a number", "a Matrix". */
export function describe(type: Type): string {
  if (isNumeric(type)) return "a number";
  if (type.kind === "undefined") return type.kind;
  if (type.kind === "setting") return type.value === null ? "null" : "text";
  if (type.kind === "fixed") return "a function or a special object";
  const name = isLibrary(type) ? type.entry.name : type.kind === "typed" ? type.name : type.kind;
  return `${/^[aeio]/i.test(name) ? "an" : "a"} ${name}`;
}
