// Pictures of known ellipses, and a score for what is found in them.
import { Channel, Channel8, Ellipse } from "../../../stdlib/index.ts";

export const blank = (width, height, value = 0.8) => Channel.zeros(height, width).add(value);

/** Blends in a shape, by `samples` × `samples` points in each pixel within `reach` of (x, y). */
export function paint(picture, [x, y], reach, isInside, value, samples = 4) {
  const { data } = picture.grid;
  const offsets = Array.from({ length: samples }, (_, i) => (i + 0.5) / samples - 0.5);
  const span = (middle, size) => [Math.max(0, Math.floor(middle - reach)), Math.min(size - 1, middle + reach + 1)];
  const [[left, right], [top, bottom]] = [span(x, picture.width), span(y, picture.height)];
  for (let row = top; row <= bottom; row++) {
    for (let col = left; col <= right; col++) {
      let hits = 0;
      for (const dy of offsets) for (const dx of offsets) if (isInside(col + dx - x, row + dy - y)) hits++;
      const at = row * picture.width + col;
      data[at] += ((value - data[at]) * hits) / samples ** 2;
    }
  }
  return picture;
}

/** `keeps` sees the point in coordinates that make the ellipse the unit circle. */
export function paintEllipse(picture, { center, a, b, angle }, value = 0.15, { samples, keeps = () => true } = {}) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const isInside = (dx, dy) => {
    const u = (dx * cos + dy * sin) / a;
    const v = (dy * cos - dx * sin) / b;
    return u * u + v * v <= 1 && keeps(u, v);
  };
  return paint(picture, center, a, isInside, value, samples);
}

/** An edge map of the outlines. `keeps` sees the length walked so far, and the share of the way round. */
export function outlines(width, height, ellipses, keeps = () => true) {
  const map = Channel8.zeros(height, width);
  for (const ellipse of ellipses) {
    const points = ellipse.points(Math.ceil(12 * ellipse.a)).map((point) => point.toArray());
    let length = 0;
    for (const [i, [x, y]] of points.entries()) {
      length += Math.hypot(x - points.at(i - 1)[0], y - points.at(i - 1)[1]);
      if (keeps(length, i / points.length)) map.set(Math.round(y), Math.round(x), 255);
    }
  }
  return map;
}

export function noisy(picture, random, sigma) {
  const copy = picture.clone();
  const { data } = copy.grid;
  const noise = Float32Array.from({ length: 2 ** 14 }, () => sigma * random.normal());
  for (let i = 0; i < data.length; i++) data[i] += noise[random.below(noise.length)];
  return copy;
}

/** One ellipse in each cell of a grid, its longer semi-axis from `least` to `most`. */
export function scattered(random, columns, rows, pitch, [least, most]) {
  return Array.from({ length: columns * rows }, (_, i) => {
    const center = [i % columns, Math.floor(i / columns)].map((cell) => (cell + 0.5) * pitch + random.uniform() - 0.5);
    const a = least + (most - least) * random.uniform();
    return new Ellipse(center, a, Math.max(2, a * (0.55 + 0.45 * random.uniform())), Math.PI * random.uniform());
  });
}

/** Pairs each true ellipse with at most one that has its centre and axes within the tolerance. */
export function score(found, truth, tolerance) {
  const free = found.map(({ center, a, b }) => [...center, a, b]);
  const hits = truth.filter(({ center: [x, y], a, b }) => {
    const gaps = (other) => [Math.hypot(other[0] - x, other[1] - y), other[2] - a, other[3] - b];
    const match = free.findIndex((other) => gaps(other).every((gap) => Math.abs(gap) <= tolerance));
    return match >= 0 && free.splice(match, 1);
  });
  return { recall: hits.length / truth.length, precision: hits.length / found.length };
}
