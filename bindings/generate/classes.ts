import ts from "typescript";
import type { DescribedClass, DescribedMember } from "../glue/description.ts";
import type { Operator } from "../glue/map.ts";
import { operatorFault } from "../glue/operator-rules.ts";
import type { Type } from "../glue/type.ts";
import { describeAnnotated } from "./annotations.ts";
import { docOfSymbol, isHiddenSymbol, operatorTags } from "./comments.ts";
import type { Export } from "./exports.ts";
import { describeMember } from "./members.ts";
import { memberName } from "./objects.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeOverloads, describeTypeParameters } from "./signatures.ts";
import { typeArgumentsOf } from "./types.ts";

export function describeClass(scope: Scope, { name, path, symbol, doc }: Export): DescribedClass {
  const { checker } = scope;
  const instance = checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const ancestors = scope.ancestorsOf(instance);
  const base = ancestors.find((ancestor) => scope.classPath(ancestor.getSymbol()) !== undefined);
  scope.hiddenArguments = hiddenArgumentsOf(scope, symbol);
  const describeArgument = (part: ts.Type): Type =>
    scope.refusals.tolerate(() => describeAnnotated(scope, part, scope.hiddenArguments.get(part))) ?? {
      kind: "unknown",
      isAny: true,
    };
  const baseArguments = base && typeArgumentsOf(scope, base).map(describeArgument);
  const described: DescribedClass = {
    kind: "class",
    name,
    members: [],
    statics: [],
    operators: {},
    base: scope.classPath(base?.symbol),
    baseArguments: baseArguments?.length ? baseArguments : undefined,
    typeParameters: describeTypeParameters(scope, instance.typeParameters),
    abstract: (modifiersOf(symbol) & ts.ModifierFlags.Abstract) !== 0 || undefined,
    doc,
  };
  if (ancestors.some(({ symbol }) => scope.isStandard(symbol) && symbol.name.endsWith("Error"))) {
    return { ...described, isError: true };
  }

  /** What `type` has and `inherited` lacks. Members of bases that are not exported count as the class's own. */
  const describeSide = (type: ts.Type, inherited: ts.Type | undefined, documented: ts.Type[]): DescribedMember[] =>
    type.getProperties().flatMap((member) => {
      const key = memberName(member);
      const declaration = member.declarations?.[0];
      if (key === undefined || !declaration || isHiddenSymbol(member) || scope.isStandard(member)) return [];
      const namesake = (other: ts.Type): ts.Symbol | undefined =>
        other.getProperties().find(({ escapedName }) => escapedName === member.escapedName);
      if (inherited && namesake(inherited)?.declarations?.[0] === declaration) return [];
      const text = [member, ...documented.map(namesake)]
        .map((one) => (one && !isHiddenSymbol(one) && !scope.isStandard(one) ? docOfSymbol(one) : undefined))
        .find(Boolean);
      return scope.refusals.attempt(`${path}.${key}`, declaration, () => {
        const result = describeMember(scope, key, member, text);
        addOperators(described, result, member);
        return result;
      });
    });

  const staticSide = ({ symbol }: ts.Type): ts.Type => checker.getTypeOfSymbol(symbol);
  // In the members of `instance` itself, the compiler has replaced `this` by the class.
  const withThis = checker.getApparentType(instance.thisType ?? instance);
  described.members = describeSide(withThis, base, [...ancestors, ...implementedBy(scope, symbol)]);
  described.statics = describeSide(staticSide(instance), base && staticSide(base), ancestors.map(staticSide));
  const constructors = staticSide(instance).getConstructSignatures();
  const [construct] = scope.refusals.attempt(`new ${path}`, constructors[0]?.declaration, () =>
    describeOverloads(scope, constructors),
  );
  if (construct?.length) {
    described.construct = construct.map((signature) => ({ ...signature, typeParameters: undefined }));
    // Published declarations omit internal constructors, so only the base's entry knows whether it has one.
    described.inheritsConstructor = (base !== undefined && !constructors[0].declaration) || undefined;
  }
  return described;
}

function hiddenArgumentsOf(scope: Scope, symbol: ts.Symbol): Scope["hiddenArguments"] {
  const clauses = symbol.declarations?.find(ts.isClassLike)?.heritageClauses ?? [];
  const written = clauses.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const base = written && (scope.checker.getTypeAtLocation(written) as ts.TypeReference).target;
  if (!base?.typeParameters || scope.classPath(base.symbol) !== undefined) return new Map();
  const { typeParameters } = base;
  return new Map(written?.typeArguments?.map((node, index) => [typeParameters[index], node]));
}

function implementedBy(scope: Scope, symbol: ts.Symbol): ts.Type[] {
  const clauses = symbol.declarations?.find(ts.isClassLike)?.heritageClauses ?? [];
  return clauses
    .filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword)
    .flatMap(({ types }) => types.map((node) => scope.checker.getTypeAtLocation(node)));
}

function modifiersOf({ valueDeclaration }: ts.Symbol): ts.ModifierFlags {
  return valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : ts.ModifierFlags.None;
}

function addOperators({ operators }: DescribedClass, member: DescribedMember, symbol: ts.Symbol): void {
  for (const tag of new Set(symbol.declarations?.flatMap(operatorTags))) {
    const operator = tag as Operator;
    if (member.kind !== "function" || modifiersOf(symbol) & ts.ModifierFlags.Static) {
      throw new Unbindable("only an instance method can be an operator");
    }
    const fault = operatorFault(tag, member.signatures);
    if (fault) throw new Unbindable(fault);
    if (operators[operator]) throw new Unbindable(`the method ${operators[operator]} is already the operator ${tag}`);
    operators[operator] = member.name;
  }
}
