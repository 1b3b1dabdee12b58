// Runs inside the guest, before any script. The host trusts nothing that these functions return.

export * from "./array-iterator.ts";
export * from "./async-iterators.ts";
export * from "./classes.ts";
export * from "./copies.ts";
export { define, saveProperties } from "./define.ts";
export { host } from "./host.ts";
export { addIndexing } from "./indexing.ts";
export * from "./operators.ts";
export * from "./values.ts";
