// Scattered pixels of a byte channel, with a stack of pairs.
const picture = Channel8.fromFunction(600, 800, (y, x) => ((x * x + y * 31) % 97 < 70 ? 255 : 0));
const start = performance.now(),
  steps = [
    [0, 1],
    [1, 0],
    [0, -1],
    [-1, 0],
  ];
let regions = 0;
for (let row = 0; row < picture.height; row++) {
  for (let col = 0; col < picture.width; col++) {
    if (picture[row][col] === 0) continue;
    regions++;
    picture[row][col] = 0;
    const stack = [[row, col]];
    while (stack.length > 0) {
      const [y, x] = stack.pop() as number[];
      for (const [dy, dx] of steps) {
        if (y + dy < 0 || y + dy >= picture.height || x + dx < 0 || x + dx >= picture.width) continue;
        if (picture.get(y + dy, x + dx) === 0) continue;
        picture.set(y + dy, x + dx, 0);
        stack.push([y + dy, x + dx]);
      }
    }
  }
}
console.log(JSON.stringify({ ms: performance.now() - start, result: regions }));
