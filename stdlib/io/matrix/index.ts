export { type NamedArray, type ReadArraysOptions, readArrays, writeArrays } from "./array-files.ts";
export { readMatrix, writeMatrix } from "./matrix-files.ts";
export type { ReadMatrixOptions, ReadTableOptions, WriteMatrixOptions, WriteTableOptions } from "./options.ts";
export { readTable, writeTable } from "./table-files.ts";
