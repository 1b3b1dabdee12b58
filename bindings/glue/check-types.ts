import { unknownOption } from "../../common/options.ts";
import type { Catalog } from "./catalog.ts";
import { Mismatch } from "./mismatch.ts";
import { isClosed } from "./option-places.ts";
import {
  BATCH,
  defineField,
  isPlainObject,
  isTypedArray,
  markScriptValue,
  originalOf,
  WITH_THIS,
} from "./script-values.ts";
import type { Alias, Type } from "./type.ts";

/** Gives the value in the form that the type asks for, usually as it came, or a `Mismatch`. */
export type Check = (value: unknown) => unknown;

/** For a language that writes several of the host's types alike: how to make a value fit this one, if there is a way. */
export type Adapters = (type: Type) => ((value: unknown) => unknown) | undefined;

type TypeOfKind<Kind extends Type["kind"]> = Extract<Type, { kind: Kind }>;
type Callable = ((...args: unknown[]) => unknown) & {
  [BATCH]?: unknown;
  [WITH_THIS]?(receiver: unknown, args: unknown[]): unknown;
};

/** Turns type descriptors into functions that check values. */
export class TypeChecker {
  private readonly aliasChecks: Map<string, Check> = new Map();

  /** `poll` is called for each list, since lists that share their rows can take far longer to check than to make. */
  constructor(
    readonly catalog: Catalog,
    private readonly poll: () => void = (): void => {},
    private readonly adapterFor?: Adapters,
  ) {}

  /** With `isOptions`, keys that an object type lacks are refused, as they always are when it requires none. */
  compile(type: Type, isOptions: boolean = false): Check {
    const check = this.compileExact(type, isOptions);
    const adapt = this.adapterFor?.(type);
    return adapt ? (value) => check(adapt(value)) : check;
  }

  private compileExact(type: Type, isOptions: boolean): Check {
    const accept =
      (fits: (value: unknown) => boolean): Check =>
      (value) =>
        fits(value) ? value : new Mismatch(type, value);
    switch (type.kind) {
      case "number":
        return (value) => (typeof value === "number" ? value : new Mismatch(type, value));
      case "string":
      case "boolean":
      case "bigint":
      case "undefined":
        return accept((value) => typeof value === type.kind);
      case "null":
        return accept((value) => value === null);
      case "literal":
        return accept((value) => value === type.value);
      case "void":
        return () => undefined;
      case "unknown":
        return (value) => value;
      case "generic":
        return type.constraint ? this.compileConstraint(type.constraint) : (value) => value;
      case "this":
        return accept((value) => isObject(value) && this.catalog.classOf(value) !== undefined);
      case "constructor": {
        const host = this.catalog.classNamed(type.name)?.host;
        return accept(
          (value) =>
            host !== undefined && (value === host || Object.prototype.isPrototypeOf.call(host, value as object)),
        );
      }
      case "named":
        return this.compileNamed(type, isOptions);
      case "builtin":
        return this.compileBuiltin(type);
      case "array":
      case "arrayLike":
      case "tuple":
        return this.compileList(type);
      case "object":
        return this.compileObject(type, isOptions);
      case "record":
        return this.compileRecord(type);
      case "union":
        return this.compileUnion(type, isOptions);
      case "function":
        return this.compileCallback(type);
      default:
        return this.compileDeferred(type);
    }
  }

  /** For values that come after the call has begun, where a mismatch can only be thrown. */
  enforce(type: Type, name: string): Check {
    const check = this.compile(type);
    return (value) => {
      const checked = check(value);
      if (checked instanceof Mismatch) throw new TypeError(checked.explain(name, this.catalog));
      return checked;
    };
  }

  /** What extends an object type may have any other fields. */
  private compileConstraint(constraint: Type): Check {
    const meant = constraint.kind === "named" ? this.catalog.aliasNamed(constraint.name)?.type : constraint;
    return meant?.kind === "object" ? this.compileObject(meant, false, true) : this.compile(constraint);
  }

  private compileNamed(type: TypeOfKind<"named">, isOptions: boolean): Check {
    const alias = this.catalog.aliasNamed(type.name);
    if (!alias) {
      // A class may join the catalog later, through a resolver.
      let prototype: object | undefined;
      return (value) => {
        prototype ??= this.catalog.classNamed(type.name)?.host.prototype;
        const fits = prototype && Object.prototype.isPrototypeOf.call(prototype, value as object);
        return fits ? value : new Mismatch(type, value);
      };
    }
    // Compiled on first use, since an alias may name itself.
    const key = `${isOptions} ${type.name} ${JSON.stringify(type.arguments)}`;
    let check: Check | undefined;
    return (value) => {
      if (!check) {
        check = this.aliasChecks.get(key) ?? this.compile(instantiate(alias, type.arguments), isOptions);
        this.aliasChecks.set(key, check);
      }
      const checked = check(value);
      return checked instanceof Mismatch && checked.depth === 0 ? new Mismatch(type, value) : checked;
    };
  }

  private compileBuiltin(type: TypeOfKind<"builtin">): Check {
    const builtin = (globalThis as unknown as Record<string, new () => object>)[type.name];
    const parts = (type.arguments ?? []).map((argument) => this.compile(argument));
    return (value) => {
      if (!(value instanceof builtin)) return new Mismatch(type, value);
      if (!(value instanceof Map || value instanceof Set)) return value;
      for (const entry of value.entries()) {
        if (parts.some((check, index) => check(entry[index]) instanceof Mismatch)) return new Mismatch(type, value);
      }
      return value;
    };
  }

  private compileList(type: TypeOfKind<"array" | "arrayLike" | "tuple">): Check {
    const checks = (type.kind === "tuple" ? type.elements : [type.element]).map((element) => this.compile(element));
    // Not asked before a call, since the element's type may be the one that is being compiled.
    const takesNumbers = (): boolean => checks.every((check) => !(check(Number.NaN) instanceof Mismatch));
    return (value) => {
      const isNumeric = isTypedArray(value) && !value[Symbol.toStringTag].startsWith("Big") && takesNumbers();
      if (isNumeric && type.kind === "arrayLike") return value;
      const isListLike = isNumeric || (type.kind === "arrayLike" && hasElements(value));
      const list: unknown = isListLike ? Array.from(value as ArrayLike<unknown>) : value;
      if (!Array.isArray(list) || (type.kind === "tuple" && list.length > checks.length))
        return new Mismatch(type, value);
      this.poll();
      let result: unknown[] = list;
      for (let index = 0; index < (type.kind === "tuple" ? checks.length : list.length); index++) {
        const isRepeated = type.kind !== "tuple" && index > 0 && Object.is(list[index], list[index - 1]);
        const checked = isRepeated ? result[index - 1] : checks[type.kind === "tuple" ? index : 0](list[index]);
        if (checked instanceof Mismatch) return index < list.length ? checked.inside(index) : new Mismatch(type, value);
        if (Object.is(checked, list[index])) continue;
        if (result === list) result = [...list];
        result[index] = checked;
      }
      return result;
    };
  }

  private compileObject(type: TypeOfKind<"object">, isOptions: boolean, isOpen: boolean = false): Check {
    const fields = type.fields.map((field) => ({ ...field, check: this.compile(field.type) }));
    const names = fields.map((field) => field.name);
    const takesNoOthers = !isOpen && isClosed(fields, isOptions);
    // As in TypeScript, a list or a primitive fits a type such as `{ length: number }`, but not one of options.
    const fitsAsItIs = (value: unknown): boolean =>
      !isClosed(fields, isOptions) &&
      fields.every(
        ({ name, optional, check }) => optional || !(check(Reflect.get(Object(value), name)) instanceof Mismatch),
      );
    return (value) => {
      if (value === undefined || value === null) return new Mismatch(type, value);
      if (!isObject(value) || Array.isArray(value)) return fitsAsItIs(value) ? value : new Mismatch(type, value);
      const isData = isPlainObject(value);
      const isScriptObject = originalOf(value) !== undefined;
      if (takesNoOthers && !isData && !isScriptObject) return new Mismatch(type, value);
      const unknownKey = takesNoOthers && isData ? unknownOption(value, names) : undefined;
      if (unknownKey !== undefined) return new Mismatch(type, value, unknownKey);
      let result: object = value;
      for (const { name, optional, check } of fields) {
        const given: unknown = Reflect.get(value, name);
        if (given === undefined && optional) continue;
        const checked = check(given);
        if (checked instanceof Mismatch)
          return given === undefined && !isData ? new Mismatch(type, value) : checked.inside(name);
        // A script's object is read live, so keep the values that were checked.
        if (isData ? Object.is(checked, given) : !isScriptObject) continue;
        if (result === value) result = isData ? { ...value } : Object.create(value);
        defineField(result, name, checked);
      }
      return isScriptObject ? markScriptValue(result, value) : result;
    };
  }

  private compileRecord(type: TypeOfKind<"record">): Check {
    const check = this.compile(type.value);
    return (value) => {
      if (!isPlainObject(value)) return new Mismatch(type, value);
      let result = value;
      for (const [key, given] of Object.entries(value)) {
        const checked = check(given);
        if (checked instanceof Mismatch) return checked.inside(key);
        if (Object.is(checked, given)) continue;
        if (result === value) result = { ...value };
        defineField(result, key, checked);
      }
      return result;
    };
  }

  private compileUnion(type: TypeOfKind<"union">, isOptions: boolean): Check {
    // Classes go first, so that an instance is not taken for a list or an object that it resembles.
    const isClass = (option: Type): number => Number(option.kind === "named" && !this.catalog.aliasNamed(option.name));
    const checks = type.options
      .toSorted((a, b) => isClass(b) - isClass(a))
      .map((option) => this.compile(option, isOptions));
    return (value) => {
      let deepest: Mismatch | undefined;
      for (const check of checks) {
        const checked = check(value);
        if (!(checked instanceof Mismatch)) return checked;
        if (checked.depth > (deepest?.depth ?? 0)) deepest = checked;
      }
      return deepest ?? new Mismatch(type, value);
    };
  }

  /** The host's own functions are trusted. What a script's function returns is checked at each call. */
  private compileCallback(type: TypeOfKind<"function">): Check {
    const checkResult = this.enforce(type.signature.returns, "The callback's result");
    const hasThis = type.signature.thisType !== undefined;
    const key = JSON.stringify([type.signature.returns, hasThis]);
    return (value) => {
      if (typeof value !== "function") return new Mismatch(type, value);
      if (!originalOf(value)) return value;
      const callback = value as Callable;
      // One checked form for each function, so that a listener that was added can be removed.
      const forms = checkedCallbacks.get(callback) ?? new Map<string, Callable>();
      checkedCallbacks.set(callback, forms);
      if (!forms.has(key)) {
        const checked = function (this: unknown, ...args: unknown[]): unknown {
          const callWith = hasThis ? callback[WITH_THIS] : undefined;
          return checkResult(callWith ? callWith(this, args) : Reflect.apply(callback, this, args));
        };
        forms.set(key, markScriptValue(Object.assign(checked, { [BATCH]: callback[BATCH] }), callback));
      }
      return forms.get(key);
    };
  }

  /** Promises and iterables, whose values are checked as they come. */
  private compileDeferred(type: TypeOfKind<"iterable" | "iterator" | "iterableIterator" | "promise">): Check {
    const checkElement = this.enforce(type.element, type.kind === "promise" ? "The promised value" : "Each element");
    if (type.kind === "promise") {
      return (value) => (value instanceof Promise ? value.then(checkElement) : new Mismatch(type, value));
    }
    if (type.isAsync) {
      return (value) => {
        if (!isIterable(value) && !(isObject(value) && Symbol.asyncIterator in value)) return new Mismatch(type, value);
        const elements = async function* (): AsyncGenerator<unknown> {
          for await (const element of value as AsyncIterable<unknown>) yield checkElement(element);
        };
        return type.kind === "iterable" ? { [Symbol.asyncIterator]: elements } : elements();
      };
    }
    const asList = this.compile({ kind: "array", element: type.element });
    return (value) => {
      if (Array.isArray(value) && type.kind === "iterable") return asList(value);
      if (!isIterable(value)) return new Mismatch(type, value);
      const elements = function* (): Generator<unknown> {
        for (const element of value) yield checkElement(element);
      };
      return type.kind === "iterable" ? { [Symbol.iterator]: elements } : elements();
    };
  }
}

/** The alias's type, with its arguments in the place of its parameters. */
function instantiate({ type, typeParameters = [] }: Alias, given: Type[] = []): Type {
  if (given.length === 0) return type;
  const byName = new Map(typeParameters.map(({ name }, index) => [name, given[index]]));
  return JSON.parse(JSON.stringify(type), (_key, part) => (part?.kind === "generic" && byName.get(part.text)) || part);
}

const checkedCallbacks: WeakMap<Callable, Map<string, Callable>> = new WeakMap();

function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && typeof Reflect.get(value, Symbol.iterator) === "function";
}

/** A bound class with a length and an iterator, or plain data with a key for each element. */
function hasElements(value: unknown): boolean {
  if (typeof value !== "object" || value === null || Array.isArray(value) || originalOf(value)) return false;
  const length: unknown = Reflect.get(value, "length");
  if (typeof length !== "number") return false;
  return isPlainObject(value) ? length < Object.keys(value).length : isIterable(value);
}
