const MOST_ROUNDS = 5;

/**
 * A lower bound on the 1-norm of a square operator, nearly always within a factor of 3, from a few products with it
 * (Hager's method, with Higham's safeguard). `apply` overwrites `x` with the product. Overflow gives Infinity.
 */
export function estimateNorm(x: Float64Array, apply: (transpose: boolean) => void): number {
  const n = x.length;
  const normOfProduct = (): number => {
    apply(false);
    let sum = 0;
    for (let i = 0; i < n; i++) sum += Math.abs(x[i]);
    return Number.isNaN(sum) ? Infinity : sum;
  };

  x.fill(1 / n);
  let estimate = normOfProduct();
  for (let round = 0, column = -1; n > 1 && round < MOST_ROUNDS && estimate < Infinity; round++) {
    for (let i = 0; i < n; i++) x[i] = x[i] < 0 ? -1 : 1;
    apply(true);
    let steepest = Math.max(column, 0);
    for (let i = 0; i < n; i++) if (Math.abs(x[i]) > Math.abs(x[steepest])) steepest = i;
    if (steepest === column) break;
    column = steepest;
    x.fill(0)[column] = 1;
    const norm = normOfProduct();
    if (norm <= estimate && round > 0) break;
    estimate = Math.max(estimate, norm);
  }
  if (n <= 1) return estimate;

  // A vector of alternating signs catches the matrices that mislead the climb.
  for (let i = 0; i < n; i++) x[i] = (i % 2 === 0 ? 1 : -1) * (1 + i / (n - 1));
  return Math.max(estimate, normOfProduct() / (1.5 * n));
}
