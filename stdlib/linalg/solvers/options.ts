/** How a statistic treats missing values. */
export interface NaNOptions {
  /** Leaves NaN out. Where too few elements remain, the result is NaN; a sum of none is 0, and a product 1. */
  omitNaN?: boolean;
}

/** Asks for one result for each column or row. */
export interface AxisOptions extends NaNOptions {
  /** The index that is summed away, as in NumPy: 0 gives a result for each column, 1 for each row. */
  axis: 0 | 1;
  /** Gives a 1×N or N×1 matrix instead of a vector, which fits the original in arithmetic. */
  keepDims?: boolean;
}

/** Asks for one result for each column or row, as a matrix. */
export interface KeepDimsOptions extends AxisOptions {
  /** 0 gives a result for each column, 1 for each row. */
  axis: 0 | 1;
  /** Gives a 1×N or N×1 matrix, which fits the original in arithmetic. */
  keepDims: true;
}

/** Options for the variance and the standard deviation. */
export interface SpreadOptions extends NaNOptions {
  /** The divisor is the count less this: 0 (the default) for a population, 1 for a sample. */
  ddof?: number;
}

/** Options for the covariance. */
export interface CovarianceOptions {
  /** The divisor is the number of samples less this: 1 by default, as in NumPy's `cov`, or 0 for a population. */
  ddof?: number;
  /** Leaves out each sample that holds a NaN. */
  omitNaN?: boolean;
}

/** The direction in which to go through a matrix. */
export interface DirectionOptions {
  /** The index that runs, as in NumPy: 0 goes down the columns, 1 along the rows. */
  axis: 0 | 1;
}

/** Options for solving a square system. */
export interface SolveOptions {
  /** Solves Aᵀx = b instead. */
  transpose?: boolean;
}

/** Options for solving a triangular system. */
export interface TriangularOptions extends SolveOptions {
  /** The part to read; the rest may hold anything. Without it, the matrix must be triangular. */
  triangle?: "lower" | "upper";
  /** Takes the diagonal as ones, whatever it holds. */
  unitDiagonal?: boolean;
}

/** Options for factorisations with an orthogonal factor. */
export interface FactorOptions {
  /** Makes the orthogonal factors square. By default they have only as many vectors as the shorter side. */
  full?: boolean;
}

/** Options for whatever depends on the rank. */
export interface RankOptions {
  /**
   * Singular values up to this share of the largest count as zero. The default is the longer side times the precision
   * of the element type. For f32, that side counts as at most eight times the shorter.
   */
  tolerance?: number;
}

/** Options for least squares. */
export interface LeastSquaresOptions extends RankOptions {
  /** How the rank is found and a deficient matrix is cut down: by "svd" (the default) or by column-pivoted "qr". */
  method?: "svd" | "qr";
  /** `false` skips the refinement in extended precision, which takes most of the time with many right-hand sides. */
  refine?: boolean;
}

/** Options for adding a product in place: target = α op(A) op(B) + β target. */
export interface ProductOptions {
  /** The factor of the product. The default is 1. */
  alpha?: number;
  /** The factor of the target. The default is 1; with 0 its old elements are not read. */
  beta?: number;
  /** Takes the transpose of the first operand. */
  transposeA?: boolean;
}

/** Options for adding a product of two matrices in place. */
export interface MatrixProductOptions extends ProductOptions {
  /** Takes the transpose of the second operand. */
  transposeB?: boolean;
}
