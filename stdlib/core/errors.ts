/** The shapes of the operands do not fit the operation. */
export class ShapeError extends Error {
  override readonly name: string = "ShapeError";
}

/** The matrix has no inverse, to working precision. */
export class SingularMatrixError extends Error {
  override readonly name: string = "SingularMatrixError";
}

/** An iteration did not settle within its limit. */
export class ConvergenceError extends Error {
  override readonly name: string = "ConvergenceError";
}

/** The data does not determine a model. */
export class EstimationError extends Error {
  override readonly name: string = "EstimationError";
}

/** A file is damaged, ambiguous, or uses a feature that cannot be read. */
export class FormatError extends Error {
  override readonly name: string = "FormatError";
}

/** The script was not granted access to a file. */
export class PermissionError extends Error {
  override readonly name: string = "PermissionError";
}
