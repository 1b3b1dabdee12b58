import type { Type } from "../glue/type.ts";

/** The descriptor of values of type `T`. */
export interface Typed<T> {
  readonly type: Type;
  /** Never set: it only carries `T` for the compiler. */
  readonly sample?: () => T;
}

export interface Optional<T> {
  readonly optional: Typed<T>;
}

export interface Rest<T> {
  readonly rest: Typed<T>;
}

export type ValueOf<D> = D extends Typed<infer T> | Optional<infer T> | Rest<infer T> ? T : never;

/** Plugins are not type-checked when they load, so a descriptor is checked here. `user` names who needs it. */
export function typeOf(typed: Typed<unknown>, user: string): Type {
  if (typeof typed?.type?.kind !== "string") throw new TypeError(`${user} needs a type, such as t.number`);
  return typed.type;
}

/** The type of a parameter or a field, and whether it may be left out. */
export function slotOf(slot: Typed<unknown> | Optional<unknown>, user: string): { type: Type; optional?: true } {
  const { optional } = (slot ?? {}) as Partial<Optional<unknown>>;
  return optional ? { type: typeOf(optional, user), optional: true } : { type: typeOf(slot as Typed<unknown>, user) };
}
