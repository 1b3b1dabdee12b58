import type { Operator } from "./map.ts";
import type { Alias, Signature, Type, TypeParameter } from "./type.ts";

/** What a module exports, as JSON. `link` joins it to the module's values, which makes a map. */
export interface Description {
  entries: Described[];
  types: [name: string, alias: Alias][];
  /** The entry that is the module's default export: a class or a function, under the name that it was declared with. */
  defaultName?: string;
  /** @internal All of its functions and properties get this mark. */
  isOfLibrary?: boolean;
}

/** An export or a member that cannot be bound. The text has its place, its name and the reason. */
export interface Refusal {
  name: string;
  text: string;
}

export type Described = DescribedFunction | DescribedProperty | DescribedClass | DescribedNamespace;

interface DescribedFunction {
  kind: "function";
  name: string;
  signatures: Signature[];
}

interface DescribedProperty {
  kind: "property";
  name: string;
  type: Type;
  writable?: boolean;
  doc?: string;
}

export type DescribedMember = DescribedFunction | DescribedProperty;

export interface DescribedClass {
  kind: "class";
  name: string;
  construct?: Signature[];
  /** The constructor is that of `base`, so it is hidden if that one is. */
  inheritsConstructor?: boolean;
  members: DescribedMember[];
  statics: DescribedMember[];
  operators: Partial<Record<Operator, string>>;
  /** The nearest base class that is bound, by its dotted name. */
  base?: string;
  baseArguments?: Type[];
  typeParameters?: TypeParameter[];
  abstract?: boolean;
  isError?: boolean;
  doc?: string;
}

interface DescribedNamespace {
  kind: "map";
  name: string;
  entries: Described[];
  doc?: string;
}
