// Calls, and no loop at all.
const fibonacci = (n) => (n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2));
const start = performance.now(),
  result = fibonacci(35);
console.log(JSON.stringify({ ms: performance.now() - start, result }));
