import { isBindingName } from "../glue/format.ts";
import type { Parameter, Signature } from "../glue/type.ts";
import { type Optional, type Rest, slotOf, type Typed, typeOf, type ValueOf } from "./typed.ts";

/** Each parameter's name and type: `[["x", t.number], ["scale", t.optional(t.number)]]`. */
export type ParameterList = readonly (readonly [string, Typed<unknown> | Optional<unknown> | Rest<unknown>])[];

export type ArgumentsOf<List> = List extends readonly [readonly [string, infer First], ...infer Others]
  ? First extends Rest<unknown>
    ? ValueOf<First>[]
    : First extends Optional<unknown>
      ? [ValueOf<First>?, ...ArgumentsOf<Others>]
      : [ValueOf<First>, ...ArgumentsOf<Others>]
  : [];

export interface FunctionOptions<Parameters extends ParameterList, Result> {
  /** None by default. */
  parameters?: Parameters;
  /** Nothing by default. */
  returns?: Typed<Result>;
  doc?: string;
}

export function signatureOf({ parameters = [], returns, doc }: FunctionOptions<ParameterList, unknown>): Signature {
  const described = parameters.map(([name, kind]): Parameter => {
    if (!isBindingName(name)) throw new TypeError(`A parameter cannot be called ${JSON.stringify(name)}`);
    const user = `The parameter ${name}`;
    if (typeof kind === "object" && "rest" in kind) return { name, type: typeOf(kind.rest, user), rest: true };
    return { name, ...slotOf(kind, user) };
  });
  described.forEach(({ name, optional, rest }, index) => {
    const before = described.slice(0, index);
    if (before.some((one) => one.name === name)) throw new TypeError(`Two parameters are called ${name}`);
    if (before.some((one) => one.rest)) throw new TypeError(`The parameter ${name} follows a rest parameter`);
    if (!optional && !rest && before.some((one) => one.optional)) {
      throw new TypeError(`The required parameter ${name} follows an optional one`);
    }
  });
  return { parameters: described, returns: returns ? typeOf(returns, "The result") : { kind: "void" }, doc };
}
