import { Channel } from "../../../stdlib/index.ts";

const [DARK, LIGHT, BACKDROP] = [0.1, 0.9, 0.4];

/** The brightness of a board at (u, v), where its points have whole coordinates from 0. */
const PATTERNS = {
  chess: (u, v, { cols, rows }) =>
    u > -1 && v > -1 && u < cols && v < rows && (Math.floor(u) + Math.floor(v)) % 2 === 0 ? DARK : LIGHT,
  circles(u, v, { cols, rows }) {
    const [col, row] = [Math.round(u), Math.round(v)];
    const isInside = col >= 0 && row >= 0 && col < cols && row < rows;
    return isInside && (u - col) ** 2 + (v - row) ** 2 < 0.3 ** 2 ? DARK : LIGHT;
  },
};

/**
 * A board and its true points. `cell` is in pixels; `tilt` is about the board's diagonal, seen from `distance` cells
 * away; `barrel` is the share by which the lens moves a point half the picture's width from the centre.
 */
export function boardScene(pattern, grid, view = {}) {
  const { width = 320, height = 240, cell = 18, angle = 0, tilt = 0, distance = 20, barrel = 0, backdrop } = view;
  const [centerX, centerY, cos, sin] = [width / 2 + 0.3, height / 2 - 0.2, Math.cos(angle), Math.sin(angle)];
  const [squeeze, recession] = [Math.cos(tilt), Math.sin(tilt) / distance];
  const boardAt = (x, y) => {
    const zoom = (1 + (barrel * ((x - centerX) ** 2 + (y - centerY) ** 2)) / (width / 2) ** 2) / cell;
    const p = zoom * (cos * (x - centerX) + sin * (y - centerY));
    const q = zoom * (cos * (y - centerY) - sin * (x - centerX));
    const along = 0.8 * p + 0.6 * q;
    const depth = Math.max(1e-9, squeeze - recession * along);
    const [a, b] = [along / depth, ((0.8 * q - 0.6 * p) * squeeze) / depth];
    return [0.8 * a - 0.6 * b + (grid.cols - 1) / 2, 0.6 * a + 0.8 * b + (grid.rows - 1) / 2];
  };
  const shade = (x, y, behind) => {
    const [u, v] = boardAt(x, y);
    const isOnBoard = u > -1.6 && v > -1.6 && u < grid.cols + 0.6 && v < grid.rows + 0.6;
    return isOnBoard ? PATTERNS[pattern](u, v, grid) : behind;
  };
  const picture = (backdrop ?? Channel.zeros(height, width).fill(BACKDROP)).map((behind, y, x) => {
    const first = shade(x - 0.5, y - 0.5, behind);
    const isFlat = [0, 1, 2].every((i) => shade(x + (i ? 0.5 : -0.5), y + (i === 1 ? -0.5 : 0.5), behind) === first);
    if (isFlat) return first;
    // A Fibonacci lattice of samples, so that edges along the axes are as exact as others.
    let sum = 0;
    for (let i = 0; i < 34; i++) sum += shade(x + (i - 16.5) / 34, y + (((21 * i) % 34) - 16.5) / 34, behind);
    return sum / 34;
  });
  const points = Array.from({ length: grid.cols * grid.rows }, (_, i) =>
    solve(boardAt, [i % grid.cols, Math.floor(i / grid.cols)], centerX, centerY),
  );
  return { picture, points };
}

/** The pixel that maps to the target, by damped Newton steps. */
function solve(map, [targetU, targetV], startX, startY) {
  let [x, y] = [startX, startY];
  for (let i = 0; i < 100; i++) {
    const [[u, v], right, below] = [map(x, y), map(x + 1, y), map(x, y + 1)];
    const [ux, vx, uy, vy] = [right[0] - u, right[1] - v, below[0] - u, below[1] - v];
    const damping = 0.25 / (ux * vy - uy * vx);
    x += damping * (vy * (targetU - u) - uy * (targetV - v));
    y += damping * (ux * (targetV - v) - vx * (targetU - u));
  }
  return { x, y };
}
