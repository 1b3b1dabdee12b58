import ts from "typescript";
import { ITERATOR } from "../glue/map.ts";
import type { Field, Type } from "../glue/type.ts";
import { annotationOf, describeAnnotated } from "./annotations.ts";
import { docOfSymbol, isHiddenSymbol } from "./comments.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeSignature } from "./signatures.ts";
import { describeType } from "./types.ts";
import { withoutUndefined } from "./unions.ts";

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
    return { kind: "function", signature: { ...describeSignature(scope, calls[0]), doc: undefined } };
  }
  if (indices.length > 0) {
    if (properties.length > 0) throw refuse("has both named fields and an index signature");
    return { kind: "record", value: describeType(scope, indices[0].type) };
  }
  return { kind: "object", fields: properties.map((property) => describeField(scope, property)) };
}

/** A member's name in a map. Of the symbol-keyed members, only the iterator has one. */
export function memberName({ escapedName, name }: ts.Symbol): string | undefined {
  const key = String(escapedName);
  if (key.startsWith("__@iterator@")) return ITERATOR;
  return key.startsWith("__@") ? undefined : name;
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
