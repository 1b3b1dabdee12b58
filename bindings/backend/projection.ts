import { compileArgumentCheck } from "../glue/check-call.ts";
import type { TypeChecker } from "../glue/check-types.ts";
import { isPlainObject, originalOf } from "../glue/script-values.ts";
import type { Type } from "../glue/type.ts";

/**
 * A function may declare an interface and return an instance of a class that is not bound. The script then gets the
 * declared fields and methods, and nothing else of the instance. Any other result is given back as it is.
 */
export function projectOnto(result: object, declared: Type, checker: TypeChecker): object {
  const { catalog } = checker;
  if (declared.kind === "promise" && result instanceof Promise) {
    return result.then((value) =>
      typeof value === "object" && value ? projectOnto(value, declared.element, checker) : value,
    );
  }
  const type = declared.kind === "named" ? catalog.aliasNamed(declared.name)?.type : declared;
  if (type?.kind !== "object" || isPlainObject(result) || originalOf(result) || catalog.classOf(result)) return result;
  return Object.fromEntries(
    type.fields.map(({ name, type: fieldType }) => {
      const value: unknown = Reflect.get(result, name);
      if (fieldType.kind !== "function" || typeof value !== "function") return [name, value];
      const check = compileArgumentCheck(name, [fieldType.signature], checker);
      return [name, (...args: unknown[]): unknown => Reflect.apply(value, result, check(args))];
    }),
  );
}
