export type { PadOptions } from "./arrays/repetition.ts";
export { optimalAssignment } from "./assignment.ts";
export { BandMatrix } from "./band-matrix.ts";
export { Complex, type ComplexLike, complex } from "./complex.ts";
export { ComplexArray } from "./complex-array.ts";
export { ComplexMatrix, type ComplexMatrixLike } from "./complex-matrix.ts";
export { ComplexVector, type ComplexVectorLike } from "./complex-vector.ts";
export type { ElementType } from "../core/element-type.ts";
export { LuFactorization } from "./lu-factorization.ts";
export { Mask } from "./mask.ts";
export { Matrix, type MatrixLike, mat } from "./matrix.ts";
export { NumericArray } from "./numeric-array.ts";
export type { ConvolveModeOptions } from "./sequences/convolve.ts";
export type { PeakOptions } from "./sequences/peaks.ts";
export type { Selector } from "./selectors.ts";
export type * from "./solvers/options.ts";
export {
  type InterpolateOptions,
  type RandomOptions,
  Vector,
  Vector2,
  Vector3,
  type VectorLike,
  vec,
} from "./vector.ts";
