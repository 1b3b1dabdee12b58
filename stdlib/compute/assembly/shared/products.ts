function addProduct<T>(sum: v128, weight: v128, values: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(weight, values));
}

// Exported apart, because the compiler warns of any `export function` that takes a vector.
export { addProduct };
