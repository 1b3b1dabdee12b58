/** What a value must look like. Descriptors are plain data, so a generated map can be stored as JSON. */
export type Type =
  | { kind: "number" | "string" | "boolean" | "bigint" | "null" | "undefined" | "void" }
  /** Any value. Data is copied. `isAny` declares it as `any`, as its source does. */
  | { kind: "unknown"; isAny?: boolean }
  /** The class of the receiver. */
  | { kind: "this" }
  | { kind: "literal"; value: string | number | boolean }
  | { kind: "array"; element: Type; readonly?: boolean }
  /** An array or a typed array. */
  | { kind: "arrayLike"; element: Type }
  | { kind: "tuple"; elements: Type[]; readonly?: boolean }
  /** A class that both sides have, such as a typed array, Date, Map, Error or URL. */
  | { kind: "builtin"; name: string; arguments?: Type[] }
  | { kind: "object"; fields: Field[] }
  | { kind: "record"; value: Type }
  | { kind: "union"; options: Type[] }
  | { kind: "function"; signature: Signature }
  | {
      kind: "iterable" | "iterator" | "iterableIterator" | "promise";
      element: Type;
      /** @internal */
      isAsync?: boolean;
    }
  /** A class, or an alias from the map's `types`. */
  | { kind: "named"; name: string; arguments?: Type[] }
  /** The class itself, not an instance: `typeof Matrix`. */
  | { kind: "constructor"; name: string }
  /** A type parameter, or a type computed from one. It prints as `text`; values must fit `constraint`, if any. */
  | { kind: "generic"; text: string; constraint?: Type };

export interface Field {
  name: string;
  type: Type;
  optional?: boolean;
  readonly?: boolean;
  /** Declared as a method, whose parameters TypeScript compares more loosely than a function's. */
  method?: boolean;
  doc?: string;
}

export interface Parameter {
  name: string;
  /** For a rest parameter, the type of each argument. */
  type: Type;
  optional?: boolean;
  rest?: boolean;
}

export interface TypeParameter {
  name: string;
  constraint?: Type;
  default?: Type;
}

export interface Signature {
  typeParameters?: TypeParameter[];
  /** @internal What a callback gets as `this`. */
  thisType?: Type;
  parameters: Parameter[];
  returns: Type;
  /** The doc comment without its delimiters, tags included. */
  doc?: string;
}

/** A type alias or an interface. */
export interface Alias {
  type: Type;
  typeParameters?: TypeParameter[];
  doc?: string;
}
