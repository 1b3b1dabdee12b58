// Everything exported here is bound into scripts and published as "gluepad/stdlib".
// The declarations follow the order of the exports here and in each folder's index, so Biome does not sort them.
export * from "./geometry/index.ts";
export * from "./image/index.ts";
export * from "./io/image/index.ts";
export * from "./io/matrix/index.ts";
export * from "./core/files/plain-files.ts";
export * from "./linalg/index.ts";
export * from "./optimize/index.ts";
export * from "./plot/index.ts";
export * from "./table/index.ts";
export * from "./signal/index.ts";
export * from "./core/errors.ts";
export * from "./vision/index.ts";
