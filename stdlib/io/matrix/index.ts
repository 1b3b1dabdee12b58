export { readMatrix, writeMatrix } from "./matrix-files.ts";
export type { ReadMatrixOptions, WriteMatrixOptions } from "./options.ts";
