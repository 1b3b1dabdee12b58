// Whole numbers that outgrow 32 bits, and a statement for the interpreter now and then.
const start = performance.now(),
  records = [];
let longest = 0;
for (let first = 1; first < 200_000; first++) {
  let steps = 0;
  for (let n = first; n !== 1; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1;
  longest = Math.max(longest, steps);
  if (first % 1000 === 0) records.push(`${first}: ${longest}`);
}
console.log(JSON.stringify({ ms: performance.now() - start, result: longest + records.length }));
