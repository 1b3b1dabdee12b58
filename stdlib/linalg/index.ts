export { Complex, type ComplexLike, complex } from "./complex/complex.ts";
export { ComplexArray } from "./complex/complex-array.ts";
export { ComplexMatrix, type ComplexMatrixLike } from "./complex/complex-matrix.ts";
export { ComplexVector, type ComplexVectorLike } from "./complex/complex-vector.ts";
export type { ElementType } from "./element-type.ts";
export { Matrix, type MatrixLike, mat } from "./matrix.ts";
export { NumericArray } from "./numeric-array.ts";
export type * from "./options.ts";
export { type RandomOptions, Vector, Vector2, Vector3, type VectorLike, vec } from "./vector.ts";
