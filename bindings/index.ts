// Published as "gluepad/bindings".
import type { DescribeOptions } from "./generate/options.ts";
import type { Description } from "./glue/description.ts";

export { lend } from "./backend/ownership.ts";
export * as glue from "./builder/glue.ts";
export * as t from "./builder/t.ts";
export type { Typed } from "./builder/typed.ts";
export { type DeclarationOptions, printDeclarations } from "./declarations/print-declarations.ts";
export { Caller } from "./glue/caller.ts";
export { link } from "./glue/link.ts";
export type { ClassEntry, Entry, FunctionEntry, GlueMap, Operator, PropertyEntry, Resolver } from "./glue/map.ts";
export type { Signature, Type } from "./glue/type.ts";
export type { DescribeOptions, Description };

/**
 * Describes the exports of a TypeScript or JavaScript file, as JSON that `link` makes a map from. Rejects with a
 * `BindingError` that lists what cannot be bound. The compiler is loaded on the first call.
 */
export async function describe(file: string, options?: DescribeOptions): Promise<Description> {
  const { describeModule } = await import("./generate/describe-module.ts");
  return describeModule(file, options).description;
}
