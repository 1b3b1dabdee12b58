import ts from "typescript";
import type { DescribedMember } from "../glue/description.ts";
import { describeTypeOf, isReadonly } from "./objects.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeOverloads } from "./signatures.ts";
import { unionOf } from "./unions.ts";

/** A method, a field, a function or a variable. `doc` stands in where the first overload has no comment. */
export function describeMember(
  scope: Scope,
  name: string,
  symbol: ts.Symbol,
  doc: string | undefined,
): DescribedMember {
  if (isFunction(scope, symbol)) {
    const calls = scope.checker.getTypeOfSymbol(symbol).getNonNullableType().getCallSignatures();
    const signatures = describeOverloads(scope, calls);
    if (signatures.length === 0) throw new Unbindable("each of its overloads is hidden, or takes a `never`");
    signatures[0].doc ??= doc;
    return { kind: "function", name, signatures };
  }
  const type = describeTypeOf(scope, symbol);
  const isField = symbol.flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Accessor);
  return {
    kind: "property",
    name,
    type: symbol.flags & ts.SymbolFlags.Optional ? unionOf([type, { kind: "undefined" }]) : type,
    writable: (isField !== 0 && !isReadonly(symbol)) || undefined,
    doc,
  };
}

/** A field that holds a function is a method, unless it is annotated and writable: that is a slot for a callback. */
export function isFunction(scope: Scope, symbol: ts.Symbol): boolean {
  if (symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method)) return true;
  const calls = scope.checker.getTypeOfSymbol(symbol).getCallSignatures();
  // No callback has overloads.
  if (calls.length !== 1) return calls.length > 1;
  const declaration = symbol.valueDeclaration;
  const isAnnotatedField = declaration && (ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration));
  return !(symbol.flags & ts.SymbolFlags.Accessor) && !(isAnnotatedField && declaration.type && !isReadonly(symbol));
}
