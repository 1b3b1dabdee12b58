import ts from "typescript";
import type { Type } from "../glue/type.ts";
import { describeAlias } from "./aliases.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeType } from "./types.ts";

const COMPUTED = ts.TypeFlags.IndexedAccess | ts.TypeFlags.Conditional | ts.TypeFlags.Index | ts.TypeFlags.Substitution;

/** The type's structure is not known until its type parameters are. */
export function isComputed(scope: Scope, type: ts.Type): boolean {
  if (type.flags & COMPUTED) return true;
  if (type.isIntersection()) return type.types.some((part) => part.isTypeParameter() || isComputed(scope, part));
  const isMapped = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped;
  if (!isMapped || scope.checker.getIndexInfosOfType(type).length > 0) return false;
  if (!type.aliasTypeArguments) return type.getProperties().length === 0;
  return type.aliasTypeArguments.some((part) => part.isTypeParameter() || isComputed(scope, part));
}

export function describeTypeParameter(scope: Scope, type: ts.TypeParameter): Type {
  if (!type.symbol.declarations?.some(ts.isTypeParameterDeclaration)) return { kind: "this" };
  return { kind: "generic", text: type.symbol.name, constraint: describeConstraint(scope, type) };
}

/** What every value of the type fits, whatever its type parameters are. */
function describeConstraint(scope: Scope, type: ts.Type): Type | undefined {
  // In `T extends Tree<T>`, the inner T goes without its constraint.
  const bound = scope.open.includes(type) ? undefined : scope.checker.getBaseConstraintOfType(type);
  if (!bound || bound === type || bound.flags & ts.TypeFlags.Unknown) return undefined;
  if (isAnyKey(bound)) return { kind: "union", options: [{ kind: "string" }, { kind: "number" }] };
  scope.open.push(type);
  try {
    return describeType(scope, bound);
  } finally {
    scope.open.pop();
  }
}

/** Keeps a computed type as text, and makes sure that the names in it are declared. */
export function describeComputed(scope: Scope, type: ts.Type): Type {
  const expands = !scope.isStandard(type.aliasSymbol);
  const flags = ts.NodeBuilderFlags.NoTruncation | (expands ? ts.NodeBuilderFlags.InTypeAlias : 0);
  const declareNames = (node: ts.Node): void => {
    // The compiler marks the names that it writes with their symbols, but does not declare that field.
    const { symbol } = node as { symbol?: ts.Symbol };
    if (ts.isIdentifier(node) && symbol && !scope.isStandard(symbol)) {
      if (symbol.flags & (ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface)) describeAlias(scope, symbol);
      if (symbol.flags & ts.SymbolFlags.Class && !scope.classPath(symbol)) throw unexportedClass(symbol);
    }
    ts.forEachChild(node, declareNames);
  };
  const node = writeOut(scope, type, flags);
  if (node) declareNames(node);
  const format = ts.TypeFormatFlags.NoTruncation | (expands ? ts.TypeFormatFlags.InTypeAlias : 0);
  const constraint = scope.refusals.tolerate(() => describeConstraint(scope, type));
  return { kind: "generic", text: scope.checker.typeToString(type, undefined, format), constraint };
}

function writeOut({ checker }: Scope, type: ts.Type, flags: ts.NodeBuilderFlags): ts.TypeNode | undefined {
  try {
    return checker.typeToTypeNode(type, undefined, flags);
  } catch {
    // The compiler fails on some conditional types that contain themselves.
    throw new Unbindable("its type is too involved to be written out");
  }
}

export function unexportedClass(symbol: ts.Symbol): Unbindable {
  return new Unbindable(`the class ${symbol.name} is not exported`);
}

/** What `keyof T` comes to. */
function isAnyKey(type: ts.Type): boolean {
  return type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.ESSymbol);
}
