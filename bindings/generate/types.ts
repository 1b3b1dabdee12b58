import ts from "typescript";
import type { Type } from "../glue/type.ts";
import { describeAlias, isKeptByName } from "./aliases.ts";
import { describeComputed, describeTypeParameter, isComputed, unexportedClass } from "./generics.ts";
import { describeObject } from "./objects.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { standardType } from "./standard-types.ts";
import { describeUnion, unionOf } from "./unions.ts";

const { TypeFlags, SymbolFlags } = ts;

const PRIMITIVES: [ts.TypeFlags, Type][] = [
  [TypeFlags.Any, { kind: "unknown", isAny: true }],
  [TypeFlags.Unknown, { kind: "unknown" }],
  [TypeFlags.Number, { kind: "number" }],
  [TypeFlags.String | TypeFlags.TemplateLiteral | TypeFlags.StringMapping, { kind: "string" }],
  [TypeFlags.Boolean, { kind: "boolean" }],
  [TypeFlags.BigIntLike, { kind: "bigint" }],
  [TypeFlags.Null, { kind: "null" }],
  [TypeFlags.Undefined, { kind: "undefined" }],
  [TypeFlags.Void, { kind: "void" }],
  [TypeFlags.Never, { kind: "union", options: [] }],
  [TypeFlags.NonPrimitive, { kind: "generic", text: "object", constraint: { kind: "builtin", name: "Object" } }],
];

/** The descriptor of a type, by name if it has one. */
export function describeType(scope: Scope, type: ts.Type): Type {
  const { aliasSymbol, aliasTypeArguments } = type;
  if (aliasSymbol && type.flags & TypeFlags.Any && !aliasSymbol.declarations?.length) {
    throw new Unbindable(
      `the type ${aliasSymbol.name} is not declared or imported, or is one of Node's, which cannot be bound`,
    );
  }
  const symbol = type.getSymbol();
  const named = (name: string, parts: readonly ts.Type[] = []): Type => ({
    kind: "named",
    name,
    arguments: parts.length > 0 ? parts.map((part) => describeType(scope, part)) : undefined,
  });
  if (aliasSymbol && isKeptByName(scope, aliasSymbol))
    return named(describeAlias(scope, aliasSymbol), aliasTypeArguments);
  if (symbol && symbol.flags & SymbolFlags.Enum && type.flags & TypeFlags.EnumLike) {
    return named(describeAlias(scope, symbol));
  }
  if (symbol && type.flags & TypeFlags.Object && isInterface(scope, type, symbol)) {
    return named(describeAlias(scope, symbol), typeArgumentsOf(scope, type));
  }
  return describeStructure(scope, type);
}

/** The descriptor of what a type is made of, even if it has a name. */
export function describeStructure(scope: Scope, type: ts.Type): Type {
  const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
  if (primitive) return primitive[1];
  if (type.isStringLiteral() || type.isNumberLiteral()) return { kind: "literal", value: type.value };
  if (type.flags & TypeFlags.BooleanLiteral) {
    return { kind: "literal", value: scope.checker.typeToString(type) === "true" };
  }
  if (type.flags & TypeFlags.Enum) return { kind: "number" };
  if (type.flags & TypeFlags.ESSymbolLike) throw new Unbindable("symbols cannot pass between a script and the host");
  if (type.flags & TypeFlags.TypeParameter) return describeTypeParameter(scope, type);
  if (isComputed(scope, type)) return describeComputed(scope, type);
  if (scope.open.filter((one) => one === type).length > 1 || scope.open.length > 40) {
    throw new Unbindable("its type contains itself; give that type a name");
  }
  scope.open.push(type);
  try {
    return describeCompound(scope, type);
  } finally {
    scope.open.pop();
  }
}

/** The arguments of a generic class or interface, without the one that stands for `this`. */
export function typeArgumentsOf(scope: Scope, type: ts.Type): readonly ts.Type[] {
  const reference = type as ts.TypeReference;
  if (!(reference.objectFlags & ts.ObjectFlags.Reference)) return [];
  return scope.checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

function describeCompound(scope: Scope, type: ts.Type): Type {
  const describe = (part: ts.Type): Type => describeType(scope, part);
  if (type.isUnion()) {
    // The compiler keeps the aliases that a union was made of in a field that it does not declare.
    const { origin } = type as { origin?: ts.Type };
    return describeUnion(scope, (origin?.isUnion() ? origin : type).types, describe);
  }
  if (type.isIntersection()) {
    const branded = type.types.find((part) => !(part.flags & TypeFlags.Object));
    if (branded) return describe(branded);
    if (type.types.some((part) => part.symbol?.flags & SymbolFlags.Class || scope.checker.isArrayLikeType(part))) {
      throw new Unbindable(`${scope.checker.typeToString(type)} joins a class or an array to another type`);
    }
    return describeObject(scope, type);
  }
  if (scope.checker.isTupleType(type)) return describeTuple(scope, type as ts.TupleTypeReference);
  const symbol = type.getSymbol();
  const parts = typeArgumentsOf(scope, type);
  if (symbol && symbol.flags & SymbolFlags.Class && !scope.isStandard(symbol)) {
    const name = scope.classPath(symbol);
    const isConstructor = type === scope.checker.getTypeOfSymbol(symbol);
    if (name === undefined) {
      const subclasses = isConstructor ? [] : scope.subclassesOf(symbol);
      if (subclasses.length === 0) throw unexportedClass(symbol);
      return unionOf(
        subclasses.map((one) => ({
          kind: "named",
          name: scope.classPath(one.symbol) as string,
          arguments: one.typeParameters?.map(() => ({ kind: "unknown", isAny: true })),
        })),
      );
    }
    if (isConstructor) return { kind: "constructor", name };
    return { kind: "named", name, arguments: parts.length > 0 ? parts.map(describe) : undefined };
  }
  if (symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface) && scope.isStandard(symbol)) {
    const standard = standardType(symbol.name, (index) => describe(parts[index]));
    if (standard) return standard;
    const hasMethods = type.getProperties().some(({ flags }) => flags & SymbolFlags.Method);
    if (hasMethods) throw new Unbindable(`a value of type ${symbol.name} cannot pass between a script and the host`);
  }
  return describeObject(scope, type);
}

/** A tuple with optional elements is the union of its possible lengths. */
function describeTuple(scope: Scope, type: ts.TupleTypeReference): Type {
  const { minLength, combinedFlags, readonly } = type.target;
  if (combinedFlags & ts.ElementFlags.Variable)
    throw new Unbindable("a tuple cannot have a rest element; use an array");
  const elements = typeArgumentsOf(scope, type).map((part) => describeType(scope, part));
  const lengths = Array.from({ length: elements.length - minLength + 1 }, (_, extra) => minLength + extra);
  return unionOf(
    lengths.map((length) => ({ kind: "tuple", elements: elements.slice(0, length), readonly: readonly || undefined })),
  );
}

function isInterface(scope: Scope, type: ts.Type, symbol: ts.Symbol): boolean {
  const isInstance = (type as ts.ObjectType).objectFlags & (ts.ObjectFlags.Interface | ts.ObjectFlags.Reference);
  const isOnlyInterface = symbol.flags & SymbolFlags.Interface && !(symbol.flags & SymbolFlags.Class);
  return Boolean(isInstance && isOnlyInterface) && !scope.isStandard(symbol);
}
