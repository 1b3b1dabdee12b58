function addProduct<T>(sum: v128, weight: v128, values: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(weight, values));
}

function lengthOf<T>(x: v128, y: v128): v128 {
  return v128.sqrt<T>(addProduct<T>(v128.mul<T>(x, x), y, y));
}

// Exported apart, because the compiler warns of any `export function` that takes a vector.
export { addProduct, lengthOf };
