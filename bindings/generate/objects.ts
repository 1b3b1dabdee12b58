import ts from "typescript";
import { SYMBOL_KEYS } from "../glue/symbol-keys.ts";
import type { Field, Type } from "../glue/type.ts";
import { annotationOf, describeAnnotated } from "./annotations.ts";
import { docOfSymbol, isHiddenSymbol } from "./comments.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeSignature } from "./signatures.ts";
import { describeType } from "./types.ts";
import { unionOf, withoutUndefined } from "./unions.ts";

/** A function type, a record or a plain object type. */
export function describeObject(scope: Scope, type: ts.Type): Type {
  const refuse = (reason: string): Unbindable => new Unbindable(`${scope.checker.typeToString(type)} ${reason}`);
  const properties = type.getProperties().filter((property) => !isHiddenSymbol(property));
  const calls = type.getCallSignatures();
  const indices = scope.checker.getIndexInfosOfType(type);
  if (type.getConstructSignatures().length > 0) throw refuse("is a constructor type; use `typeof` an exported class");
  if (calls.length > 1) throw refuse("is a callback with overloads");
  if (calls.length === 1) {
    if (properties.length > 0) throw refuse("is both a function and an object");
    const thisType = describeThis(scope, calls[0]);
    return { kind: "function", signature: { ...describeSignature(scope, calls[0]), thisType, doc: undefined } };
  }
  const element = type.getProperty("length") && !type.getStringIndexType() && type.getNumberIndexType();
  if (element) return { kind: "arrayLike", element: describeType(scope, element) };
  const fields = properties.flatMap((property) => {
    const describe = (): Field => describeField(scope, property);
    return (property.flags & ts.SymbolFlags.Optional ? scope.refusals.tolerate(describe) : describe()) ?? [];
  });
  // With a required field, an object takes other keys as it is.
  if (indices.length === 0 || fields.some(({ optional }) => !optional)) return { kind: "object", fields };
  const absent: Type[] = fields.length > 0 ? [{ kind: "undefined" }] : [];
  return { kind: "record", value: unionOf([describeType(scope, indices[0].type), ...absent]) };
}

/** A `this` of any type may be something of the host's that was never meant to be seen. */
function describeThis(scope: Scope, { thisParameter }: ts.Signature): Type | undefined {
  const type = thisParameter && scope.refusals.tolerate(() => describeTypeOf(scope, thisParameter));
  return type?.kind === "unknown" || type?.kind === "void" ? undefined : type;
}

/** A member's name in a map. Of the symbol-keyed members, only the iterators have one. */
export function memberName({ escapedName, name }: ts.Symbol): string | undefined {
  const [isSymbol, description] = /^__@([^@]*)/.exec(String(escapedName)) ?? [];
  return isSymbol ? [...SYMBOL_KEYS.keys()].find((key) => key === `[Symbol.${description}]`) : name;
}

export function isReadonly(symbol: ts.Symbol): boolean {
  if (symbol.flags & ts.SymbolFlags.Accessor) return !(symbol.flags & ts.SymbolFlags.SetAccessor);
  const declaration = symbol.valueDeclaration;
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
}

/** The type of a field or a variable, as it is written. */
export function describeTypeOf(scope: Scope, symbol: ts.Symbol): Type {
  return describeAnnotated(scope, scope.checker.getTypeOfSymbol(symbol), annotationOf(symbol.declarations?.[0]));
}

function describeField(scope: Scope, property: ts.Symbol): Field {
  const name = memberName(property);
  if (name === undefined)
    throw new Unbindable(`the field ${scope.checker.symbolToString(property)} is keyed by a symbol`);
  const optional = (property.flags & ts.SymbolFlags.Optional) !== 0;
  const type = describeTypeOf(scope, property);
  return {
    name,
    type: optional ? withoutUndefined(type) : type,
    optional: optional || undefined,
    readonly: isReadonly(property) || undefined,
    method: (property.flags & ts.SymbolFlags.Method) !== 0 || undefined,
    doc: docOfSymbol(property),
  };
}
