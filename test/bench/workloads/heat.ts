// A stencil in a function, with a new matrix for each step.
function diffuse(u: Matrix): Matrix {
  const next = u.clone();
  for (let y = 1; y < u.rows - 1; y++) {
    for (let x = 1; x < u.cols - 1; x++) next[y][x] = (u[y - 1][x] + u[y + 1][x] + u[y][x - 1] + u[y][x + 1]) / 4;
  }
  return next;
}
let plate = Matrix.zeros(120, 160);
plate.row(0).fill(100);
const start = performance.now();
for (let step = 0; step < 100; step++) plate = diffuse(plate);
console.log(JSON.stringify({ ms: performance.now() - start, result: plate.sum() }));
