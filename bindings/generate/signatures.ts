import ts from "typescript";
import type { Parameter, Signature, Type, TypeParameter } from "../glue/type.ts";
import { annotationOf, describeAnnotated } from "./annotations.ts";
import { docOf, isHidden } from "./comments.ts";
import { Unbindable } from "./refusal.ts";
import type { Scope } from "./scope.ts";
import { describeType } from "./types.ts";
import { unionOf, withoutUndefined } from "./unions.ts";

/** The overloads that scripts may call. A parameter of type `never` is left out, and if required, its overload too. */
export function describeOverloads(scope: Scope, signatures: readonly ts.Signature[]): Signature[] {
  const shown = signatures.filter(({ declaration }) => !declaration || !isHidden(declaration));
  return scope.refusals
    .alternatives(shown, (signature) => describeSignature(scope, signature))
    .map((signature) => ({ ...signature, parameters: withoutUnusableEnd(signature.parameters) }))
    .filter(({ parameters }) => !parameters.some(isNever));
}

function isNever({ type, rest }: Parameter): boolean {
  return !rest && type.kind === "union" && type.options.length === 0;
}

function withoutUnusableEnd(parameters: Parameter[]): Parameter[] {
  return parameters.slice(0, parameters.findLastIndex((one) => !(one.optional && one.type.kind === "undefined")) + 1);
}

export function describeSignature(scope: Scope, signature: ts.Signature): Signature {
  const { declaration } = signature;
  const annotation = declaration && !ts.isJSDocSignature(declaration) ? declaration.type : undefined;
  const parameters = signature.parameters.map((parameter) => describeParameter(scope, parameter));
  return {
    typeParameters: describeTypeParameters(scope, signature.typeParameters),
    parameters: parameters.map((parameter, index) => {
      const isRepeat = parameters.findIndex(({ name }) => name === parameter.name) < index;
      return isRepeat ? { ...parameter, name: `${parameter.name}${index + 1}` } : parameter;
    }),
    returns: within("its result", () => describeAnnotated(scope, signature.getReturnType(), annotation)),
    doc: docOf(declaration),
  };
}

export function describeTypeParameters(
  scope: Scope,
  parameters: readonly ts.Type[] | undefined,
): TypeParameter[] | undefined {
  if (!parameters?.length) return undefined;
  const tolerate = (describe: () => Type): Type | undefined => scope.refusals.tolerate(describe);
  return parameters.map((parameter) => {
    const declaration = parameter.symbol.declarations?.find(ts.isTypeParameterDeclaration);
    // `getConstraint` would go on to the constraint's own constraint.
    const written = declaration?.constraint && scope.checker.getTypeFromTypeNode(declaration.constraint);
    const constraint = written && written.flags & ts.TypeFlags.Instantiable ? written : parameter.getConstraint();
    const fallback = parameter.getDefault();
    return {
      name: parameter.symbol.name,
      // These only declare. Values are checked where the parameter is used.
      constraint:
        written && constraint && tolerate(() => describeAnnotated(scope, constraint, declaration?.constraint)),
      default: fallback && (tolerate(() => describeType(scope, fallback)) ?? { kind: "unknown", isAny: true }),
    };
  });
}

function describeParameter(scope: Scope, symbol: ts.Symbol): Parameter {
  const declaration = symbol.declarations?.find(ts.isParameter);
  const name = declaration && !ts.isIdentifier(declaration.name) ? patternName(declaration.name) : symbol.name;
  return within(`parameter ${name}`, () => {
    const describe = (): Type =>
      describeAnnotated(scope, scope.checker.getTypeOfSymbol(symbol), annotationOf(declaration));
    if (declaration?.dotDotDotToken) return { name, type: elementOf(describe()), rest: true };
    if (declaration && scope.checker.isOptionalParameter(declaration)) {
      return {
        name,
        type: withoutUndefined(scope.refusals.tolerate(describe) ?? { kind: "undefined" }),
        optional: true,
      };
    }
    const type = describe();
    return { name, type: declaration?.initializer ? unionOf([type, { kind: "undefined" }]) : type };
  });
}

function patternName(pattern: ts.BindingPattern): string {
  return ts.isObjectBindingPattern(pattern) ? "options" : "values";
}

function elementOf(rest: Type): Type {
  if (rest.kind === "array" || rest.kind === "arrayLike") return rest.element;
  if (rest.kind === "unknown") return rest;
  if (rest.kind !== "generic") throw new Unbindable("a rest parameter must be an array");
  return { kind: "generic", text: `${rest.text}[number]`, constraint: rest.constraint && elementOf(rest.constraint) };
}

function within<T>(part: string, describe: () => T): T {
  try {
    return describe();
  } catch (error) {
    throw error instanceof Unbindable ? new Unbindable(`in ${part}, ${error.message}`) : error;
  }
}
