// Everything exported here is bound into scripts and published as "gluepad/stdlib".
export * from "./geometry/index.ts";
export * from "./image/index.ts";
export * from "./io/image/index.ts";
export * from "./io/matrix/index.ts";
export * from "./io/plain-files.ts";
export * from "./linalg/index.ts";
export * from "./optimize/index.ts";
export * from "./plot/index.ts";
export * from "./runtime/errors.ts";
export * from "./vision/index.ts";
