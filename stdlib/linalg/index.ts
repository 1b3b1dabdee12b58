export type { ElementType } from "./element-type.ts";
export { Matrix, type MatrixLike, mat } from "./matrix.ts";
export { Vector, Vector2, Vector3, type VectorLike, vec } from "./vector.ts";
