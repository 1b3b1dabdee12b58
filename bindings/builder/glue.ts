// Makes the entries of a map by hand.
import {
  type ClassEntry,
  createMap,
  type Entry,
  type FunctionEntry,
  type GlueMap,
  type HostClass,
  type Operator,
  type PropertyEntry,
  type Resolver,
} from "../glue/map.ts";
import { operatorFault } from "../glue/operator-rules.ts";
import { awaitBase, referTo, settleHosts } from "./hosts.ts";
import { type ArgumentsOf, type FunctionOptions, type ParameterList, signatureOf } from "./parameters.ts";
import { type Typed, typeOf } from "./typed.ts";

/** A method or a property of instances of `Self`. */
export type Member<Self> = (FunctionEntry | PropertyEntry) & { readonly receiver?: (self: Self) => void };

export interface MapOptions {
  /** Where names that are missing are looked for: a map, or a function that gives an entry. */
  extends?: GlueMap | Resolver;
  doc?: string;
}

export interface ClassOptions<Self, Parameters extends ParameterList> extends MapOptions {
  /** Without it, scripts cannot construct the class. */
  construct?: { parameters?: Parameters; doc?: string; create(...args: ArgumentsOf<Parameters>): Self };
  members?: Record<string, Member<Self>>;
  statics?: Record<string, FunctionEntry | PropertyEntry>;
  /** The name of the method that each operator calls: `{ "+": "add", "[]": "get" }`. */
  operators?: Partial<Record<Operator, string>>;
}

const KINDS = ["map", "function", "property", "class"];

/** A module or a namespace. */
export function map(entries: Record<string, Entry>, options: MapOptions = {}): GlueMap {
  const result = mapOf(entries, options);
  for (const [name, entry] of result.entries) if (entry.kind === "class") Object.assign(entry, { name });
  settleHosts(result);
  return result;
}

/** A constant. */
export function value<T>(type: Typed<T>, constant: NoInfer<T>, doc?: string): PropertyEntry {
  return { kind: "property", type: typeOf(type, "glue.value"), doc, get: () => constant };
}

/** A value that is read, and with `set` written, through functions. Among a class's members they get the instance. */
export function property<T, Self = unknown>(
  type: Typed<T>,
  access: { get(self: Self): NoInfer<T>; set?(self: Self, value: NoInfer<T>): void; doc?: string },
): PropertyEntry & Member<Self> {
  const { get, set, doc } = access;
  if (typeof get !== "function") throw new TypeError("glue.property needs a get function");
  return { kind: "property", type: typeOf(type, "glue.property"), doc, get, set };
}

/** A method. Its function gets the instance, then the arguments. */
export function method<Self, const Parameters extends ParameterList = [], Result = void>(
  options: FunctionOptions<Parameters, Result>,
  run: (self: Self, ...args: ArgumentsOf<Parameters>) => NoInfer<Result>,
): FunctionEntry & Member<Self> {
  if (typeof run !== "function") throw new TypeError("A method needs a function to call");
  return {
    kind: "function",
    signatures: [signatureOf(options)],
    call: (self, args) => run(self as Self, ...(args as ArgumentsOf<Parameters>)),
  };
}

/** A function, or a static method. */
function functionEntry<const Parameters extends ParameterList = [], Result = void>(
  options: FunctionOptions<Parameters, Result>,
  run: (...args: ArgumentsOf<Parameters>) => NoInfer<Result>,
): FunctionEntry {
  if (typeof run !== "function") throw new TypeError("A function entry needs a function to call");
  return {
    kind: "function",
    signatures: [signatureOf(options)],
    call: (_self, args) => run(...(args as ArgumentsOf<Parameters>)),
  };
}

/** A namespace of constants, from an object or a TypeScript enum. */
function enumEntry(members: Record<string, string | number>, doc?: string): GlueMap {
  // A numeric enum also maps each number back to its name.
  const named = Object.entries(members).filter(([name, held]) => members[held] !== Number(name));
  const constants = named.map(([name, held]) => [name, value({ type: { kind: "literal", value: held } }, held)]);
  return mapOf(Object.fromEntries(constants), { doc });
}

/** A class. It inherits from the nearest of its host's base classes that is bound. */
function classEntry<Self extends object, const Parameters extends ParameterList = []>(
  host: HostClass & { readonly prototype: Self },
  options: ClassOptions<NoInfer<Self>, Parameters> = {},
): ClassEntry {
  if (!host?.prototype) throw new TypeError("A class entry needs the class to bind");
  const { construct, members = {}, statics = {}, operators = {}, doc } = options;
  for (const [operator, name] of Object.entries(operators)) {
    const member = members[name];
    const fault = member?.kind === "function" ? operatorFault(operator, member.signatures) : "there is no such method";
    if (fault) throw new TypeError(`${host.name}.${name} cannot be the operator ${operator}: ${fault}`);
  }
  const entry: ClassEntry = {
    kind: "class",
    name: host.name,
    host,
    construct: construct && functionEntry({ ...construct, returns: { type: referTo(host) } }, construct.create),
    members: mapOf(members, { extends: options.extends }),
    statics: mapOf(statics, {}),
    operators,
    doc,
  };
  awaitBase(entry, options.extends);
  return entry;
}

function mapOf(entries: Record<string, Entry>, { extends: fallback, doc }: MapOptions): GlueMap {
  for (const [name, entry] of Object.entries(entries)) {
    if (!KINDS.includes(entry?.kind)) {
      throw new TypeError(`${name} is not an entry; make it with glue.value, glue.function or their like`);
    }
  }
  if (typeof fallback !== "function" && fallback !== undefined && fallback?.kind !== "map") {
    throw new TypeError("extends takes a map or a function; a class inherits from its host's base class by itself");
  }
  return createMap({ entries: new Map(Object.entries(entries)), extends: fallback, doc });
}

export { classEntry as class, enumEntry as enum, functionEntry as function };
