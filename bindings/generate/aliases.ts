import ts from "typescript";
import type { Type } from "../glue/type.ts";
import { describeNode } from "./annotations.ts";
import { docOfSymbol } from "./comments.ts";
import { isComputed } from "./generics.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeTypeParameters } from "./signatures.ts";
import { describeStructure } from "./types.ts";

/** Aliases that compute a type, such as `Partial`, are resolved where they are used, so that values can be checked. */
export function isKeptByName(scope: Scope, symbol: ts.Symbol): boolean {
  if (!symbol.declarations?.length || scope.isStandard(symbol)) return false;
  return !isComputed(scope, scope.checker.getDeclaredTypeOfSymbol(symbol));
}

/** Adds a type alias, an interface or an enum to those that are emitted, and gives its name. */
export function describeAlias(scope: Scope, symbol: ts.Symbol): string {
  const name = scope.aliasPath(symbol);
  if (scope.aliases.has(name) || scope.isInherited(symbol)) return name;
  const refusal = scope.refusedAliases.get(symbol);
  if (refusal) throw refusal;
  const earlierCount = scope.aliases.size;
  scope.aliases.set(name, undefined);
  // Behind a name, a type may contain itself.
  const open = scope.open.splice(0);
  try {
    const declaration = symbol.declarations?.find(
      (one) => ts.isTypeAliasDeclaration(one) || ts.isInterfaceDeclaration(one),
    );
    const parameters = declaration?.typeParameters?.map((one) => scope.checker.getTypeAtLocation(one));
    scope.aliases.set(name, {
      type: describeBody(scope, symbol, declaration),
      typeParameters: describeTypeParameters(scope, parameters),
      doc: docOfSymbol(symbol),
    });
  } catch (error) {
    // Those that were described on the way may name this one.
    for (const added of [...scope.aliases.keys()].slice(earlierCount)) scope.aliases.delete(added);
    if (error instanceof Unbindable) scope.refusedAliases.set(symbol, error);
    throw error;
  } finally {
    scope.open.push(...open);
  }
  return name;
}

function describeBody(scope: Scope, symbol: ts.Symbol, declaration: ts.Declaration | undefined): Type {
  const type = scope.checker.getDeclaredTypeOfSymbol(symbol);
  if (!declaration || !ts.isTypeAliasDeclaration(declaration)) return describeStructure(scope, type);
  // The compiler knows the body by this very alias, except for the forms that `describeNode` takes apart.
  const isOwnName = type.aliasSymbol === symbol;
  const body = declaration.type;
  const isTakenApart = ts.isUnionTypeNode(body) || ts.isArrayTypeNode(body);
  return isOwnName && !isTakenApart ? describeStructure(scope, type) : describeNode(scope, body);
}
