// The kernels that stdlib/linalg/dense/kernels.ts describes. Some inner functions are exported only so that they are
// not inlined: V8 optimises a function between calls, never during one.
export * from "./matrix-vector";
export * from "./multiply";
export * from "./rotations";
export * from "./substitute";
export * from "./vectors";
