// Methods of small vectors, kept in the fields of objects.
const moons = [1, 2, 3, 4].map((r) => ({ place: vec(r, 0, 0), speed: vec(0, 1 / Math.sqrt(r), 0.1) })),
  field = vec(0, 0, 0.01);
const start = performance.now(),
  dt = 0.001;
for (let step = 0; step < 5000; step++) {
  for (const moon of moons) {
    const distance = moon.place.norm();
    moon.speed += (moon.speed.cross(field) - moon.place / distance ** 3) * dt;
    moon.place += moon.speed * dt;
  }
}
console.log(JSON.stringify({ ms: performance.now() - start, result: moons[0].place.x }));
