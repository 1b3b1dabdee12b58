// Recursion, and swaps in a plain array.
function sort(items, low, high) {
  if (low >= high) return;
  const pivot = items[(low + high) >> 1];
  let i = low,
    j = high;
  while (i <= j) {
    while (items[i] < pivot) i++;
    while (items[j] > pivot) j--;
    if (i <= j) [items[i++], items[j--]] = [items[j], items[i]];
  }
  sort(items, low, j);
  sort(items, i, high);
}
const start = performance.now(),
  items = [];
for (let i = 0, seed = 1; i < 1_000_000; i++) {
  seed = (seed * 16807) % 2147483647;
  items.push(seed / 2147483647);
}
sort(items, 0, items.length - 1);
console.log(JSON.stringify({ ms: performance.now() - start, result: items[250_000] }));
