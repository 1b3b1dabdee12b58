import ts from "typescript";
import type { Type } from "../glue/type.ts";
import { describeAlias, isKeptByName } from "./aliases.ts";
import type { Scope } from "./scope.ts";
import { describeType } from "./types.ts";
import { describeUnion } from "./unions.ts";

/**
 * Describes `type` as its annotation writes it, where that says the same. The compiler's own form of a union has lost
 * the order of the options and the names of the aliases among them.
 */
export function describeAnnotated(scope: Scope, type: ts.Type, annotation: ts.TypeNode | undefined): Type {
  if (!annotation || ts.isTypePredicateNode(annotation)) return describeType(scope, type);
  const [actual, written] = [type, scope.checker.getTypeFromTypeNode(annotation)].map((one) =>
    definedOptions(scope, one),
  );
  if (actual.size !== written.size || [...actual].some((option) => !written.has(option))) {
    return describeType(scope, type);
  }
  return describeNode(scope, annotation);
}

/** The type that a parameter, a field, a variable or an accessor is annotated with. */
export function annotationOf(declaration: ts.Declaration | undefined): ts.TypeNode | undefined {
  if (!declaration || ts.isMethodSignature(declaration) || ts.isMethodDeclaration(declaration)) return undefined;
  return (declaration as { type?: ts.TypeNode }).type;
}

export function describeNode(scope: Scope, node: ts.TypeNode): Type {
  const describe = (inner: ts.TypeNode): Type => describeNode(scope, inner);
  if (ts.isParenthesizedTypeNode(node)) return describe(node.type);
  if (ts.isUnionTypeNode(node)) return describeUnion(scope, node.types, describe);
  if (ts.isArrayTypeNode(node)) return { kind: "array", element: describe(node.elementType) };
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword && ts.isArrayTypeNode(node.type)) {
    return { kind: "array", element: describe(node.type.elementType), readonly: true };
  }
  const type = scope.checker.getTypeFromTypeNode(node);
  const argument = scope.hiddenArguments.get(type);
  if (argument) return describeNode(scope, argument);
  if (ts.isTypeReferenceNode(node)) {
    const named = scope.checker.getSymbolAtLocation(node.typeName);
    const symbol = named && named.flags & ts.SymbolFlags.Alias ? scope.checker.getAliasedSymbol(named) : named;
    if (symbol && symbol.flags & ts.SymbolFlags.TypeAlias && isKeptByName(scope, symbol)) {
      return { kind: "named", name: describeAlias(scope, symbol), arguments: node.typeArguments?.map(describe) };
    }
  }
  return describeType(scope, type);
}

function definedOptions(scope: Scope, type: ts.Type): Set<ts.Type> {
  const options = (type.isUnion() ? type.types : [type]).flatMap((option) => {
    const argument = scope.hiddenArguments.get(option);
    return argument ? [...definedOptions(scope, scope.checker.getTypeFromTypeNode(argument))] : option;
  });
  return new Set(options.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined)));
}
