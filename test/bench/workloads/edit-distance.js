// Nested plain arrays that grow by push.
const a = Array.from({ length: 2000 }, (_, i) => (i * i) % 7),
  b = Array.from({ length: 2000 }, (_, i) => (i * 3) % 5);
const start = performance.now();
const table = [Array.from({ length: b.length + 1 }, (_, j) => j)];
for (let i = 1; i <= a.length; i++) {
  table.push([i]);
  for (let j = 1; j <= b.length; j++) {
    table[i].push(
      Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1)),
    );
  }
}
console.log(JSON.stringify({ ms: performance.now() - start, result: table[a.length][b.length] }));
