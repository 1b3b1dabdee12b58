// The checks that the bindings make of each call's values, made once of their types.
import type { Node } from "@babel/types";
import type { Catalog } from "../../../../bindings/glue/catalog.ts";
import type { ClassEntry, FunctionEntry } from "../../../../bindings/glue/map.ts";
import type { Type as Declared, Signature } from "../../../../bindings/glue/type.ts";
import { derivesFrom } from "../live/library.ts";
import type { Argument } from "../model/program.ts";
import { BOOLEAN, NUMBER, type Type, UNDEFINED } from "../model/types.ts";
import type { Builder } from "./builder.ts";
import { Unsupported } from "./compilation.ts";

/** The first that any values of these types are sure to fit. */
export function signatureFor(builder: Builder, { signatures }: FunctionEntry, args: Argument[]): Signature | undefined {
  const { catalog } = builder.compilation.live.library;
  return signatures.find(({ parameters }) => {
    const last = parameters.at(-1);
    const isComplete = parameters.slice(args.length).every(({ optional, rest }) => optional || rest);
    const typeAt = (index: number): Declared | undefined =>
      (parameters[index] ?? (last?.rest ? last : undefined))?.type;
    return isComplete && args.every((arg, index) => accepts(catalog, typeAt(index), arg));
  });
}

/** `owner` is what `this` stands for. */
export function resultOf(builder: Builder, declared: Declared, owner: ClassEntry | undefined, node: Node): Type {
  const { library } = builder.compilation.live;
  if (declared.kind === "number") return NUMBER;
  if (declared.kind === "boolean") return BOOLEAN;
  if (declared.kind === "void") return UNDEFINED;
  if (declared.kind === "array" && declared.element.kind === "number") {
    return { kind: "array", element: { key: "numbers", type: NUMBER } };
  }
  const entry =
    declared.kind === "named" ? library.catalog.classNamed(declared.name) : declared.kind === "this" && owner;
  if (entry && library.isValueClass(entry)) return { kind: "library", entry };
  throw new Unsupported(node, `what ${builder.textOf(node)} gives is not a number, a vector, a matrix or the like`);
}

function accepts(catalog: Catalog, type: Declared | undefined, arg: Argument): boolean {
  switch (type?.kind) {
    case "number":
      return arg.kind === "number" || (arg.kind === "constant" && typeof arg.value === "number");
    case "boolean":
      return arg.kind === "boolean";
    // Free text is left out, since it may be the name of a file.
    case "literal":
      return arg.kind === "constant" && arg.value === type.value;
    case "union":
      return type.options.some((option) => accepts(catalog, option, arg));
    case "named": {
      const alias = catalog.aliasNamed(type.name);
      if (alias) return accepts(catalog, alias.type, arg);
      return arg.kind === "reference" && derivesFrom(arg.type.entry, catalog.classNamed(type.name));
    }
    case "array":
    case "arrayLike":
      return arg.kind === "list" && arg.items.every((item) => accepts(catalog, type.element, item));
    case "tuple":
      return (
        arg.kind === "list" &&
        arg.items.length === type.elements.length &&
        arg.items.every((item, index) => accepts(catalog, type.elements[index], item))
      );
    case "object": {
      if (arg.kind !== "fields") return false;
      const typeOf = (name: string): Declared | undefined => type.fields.find((field) => field.name === name)?.type;
      const isComplete = type.fields.every(
        ({ name, optional }) => optional || arg.fields.some(([key]) => key === name),
      );
      return isComplete && arg.fields.every(([name, field]) => accepts(catalog, typeOf(name), field));
    }
    default:
      return false;
  }
}
