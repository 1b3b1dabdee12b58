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
