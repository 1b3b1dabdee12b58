// Functions that return pairs, and Math.
const slope = (angle, speed) => [speed, -Math.sin(angle) - 0.01 * speed];
const start = performance.now(),
  h = 1e-5;
let angle = 2,
  speed = 0;
for (let step = 0; step < 4_000_000; step++) {
  const [a, b] = slope(angle, speed),
    [c, d] = slope(angle + h * a, speed + h * b);
  angle += (h * (a + c)) / 2;
  speed += (h * (b + d)) / 2;
}
console.log(JSON.stringify({ ms: performance.now() - start, result: angle }));
