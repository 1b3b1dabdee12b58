// Numeric fields of plain objects.
const bodies = Array.from({ length: 32 }, (_, i) => ({
  x: Math.cos(i),
  y: Math.sin(2 * i),
  z: i / 32,
  vx: 0,
  vy: 0,
  vz: 0,
  mass: 1 + (i % 3),
}));
function advance(dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j],
        dx = a.x - b.x,
        dy = a.y - b.y,
        dz = a.z - b.z;
      const square = dx * dx + dy * dy + dz * dz + 0.1,
        pull = dt / (square * Math.sqrt(square));
      a.vx -= dx * b.mass * pull;
      a.vy -= dy * b.mass * pull;
      a.vz -= dz * b.mass * pull;
      b.vx += dx * a.mass * pull;
      b.vy += dy * a.mass * pull;
      b.vz += dz * a.mass * pull;
    }
  }
  for (const body of bodies) {
    body.x += dt * body.vx;
    body.y += dt * body.vy;
    body.z += dt * body.vz;
  }
}
const start = performance.now();
for (let step = 0; step < 10_000; step++) advance(1e-5);
console.log(JSON.stringify({ ms: performance.now() - start, result: bodies[0].x }));
