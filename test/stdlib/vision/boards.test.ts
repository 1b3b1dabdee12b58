import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Channel, Channel64F, calibrateCamera, findChessboard, findCircleGrid } from "../../../stdlib/index.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";
import { boardScene } from "./board-scenes.ts";
import { distance, interruptingAt, scene, sharedGray, texture, under, withNoise } from "./support.ts";

const GRID = { cols: 7, rows: 4 };

const worstError = (found, truth) => Math.max(...truth.map((point, i) => distance(found[i], point)));
const fromTopLeft = (points) =>
  Math.hypot(points[0].x, points[0].y) < Math.hypot(points.at(-1).x, points.at(-1).y) ? points : points.toReversed();

describe.each([
  ["chess", findChessboard, (points) => points],
  ["circles", findCircleGrid, fromTopLeft],
])("a board of %s", (pattern, find, ordered) => {
  const plain = boardScene(pattern, GRID, { angle: 0.2 });

  it.each([
    ["at any angle", 0.05, {}],
    ["seen aslant", 0.2, { tilt: 1, distance: 12 }],
    ["through a wide lens", 0.25, { barrel: 0.5, cell: 30 }],
    ["with small cells", 0.1, { cell: 10 }],
    ["amid clutter", 0.1, { backdrop: scene(1), tilt: 0.5 }],
    ["out of focus", 0.4, {}, (picture) => withNoise(picture.gaussianBlur(3), 0.01)],
    ["in noise", 0.4, {}, (picture) => withNoise(picture, 0.15)],
    ["at low contrast", 0.3, {}, (picture) => withNoise(picture.mul(0.04).add(0.5), 0.004)],
    ["in uneven light", 0.2, {}, (picture) => picture.map((value, _, x) => value * Math.exp(-x / 80))],
  ])("is found in order %s", (_, tolerance, view, spoil = (picture) => picture) => {
    for (const angle of [0, 2, 3.9]) {
      const { picture, points } = boardScene(pattern, GRID, { ...view, angle });
      expect(worstError(find(spoil(picture), GRID), ordered(points))).toBeLessThan(tolerance);
    }
  });

  it("is found in 12 megapixels", () => {
    const enlarged = plain.points.map(({ x, y }) => ({ x: 12.5 * (x + 0.5) - 0.5, y: 12.5 * (y + 0.5) - 0.5 }));
    expect(worstError(find(plain.picture.resize(4000, 3000), GRID), enlarged)).toBeLessThan(0.5);
  });

  it("is found in any element type and unit", () => {
    const wide = Channel64F.from(plain.picture);
    for (const picture of [plain.picture.convert("u8"), wide.mul(1e200), wide.mul(1e-200), wide.sub(100)]) {
      expect(worstError(find(picture, GRID), plain.points)).toBeLessThan(0.05);
    }
  });

  it("is found with dark and light exchanged", () => {
    expect(worstError(fromTopLeft(find(plain.picture.mul(-1), GRID)), plain.points)).toBeLessThan(0.05);
  });

  it("starts at the top left if it looks the same after a turn", () => {
    const square = { cols: 4, rows: 4 };
    const { points } = boardScene(pattern, square, { angle: 0.2 });
    const { picture } = boardScene(pattern, square, { angle: 0.2 + Math.PI });
    expect(worstError(find(picture, square), points)).toBeLessThan(0.05);
  });

  it("is not mirrored when the grid is given on end", () => {
    const [first, right, , , below] = find(plain.picture, { cols: 4, rows: 7 });
    expect((right.x - first.x) * (below.y - first.y) - (right.y - first.y) * (below.x - first.x)).toBeGreaterThan(0);
  });

  it("is not found with another size", () => {
    for (const [cols, rows] of [
      [6, 4],
      [7, 3],
      [8, 4],
      [7, 5],
      [14, 2],
      [3, 3],
      [2, 2],
    ]) {
      expect(find(plain.picture, { cols, rows })).toBeNull();
    }
  });

  it("is not found when partly hidden", () => {
    for (const index of [0, 10, 27]) {
      const { x, y } = plain.points[index];
      const hidden = plain.picture.clone().drawCircle([x + 5, y], 6, { color: 0.9, fill: true });
      expect(find(hidden, GRID)).toBeNull();
      expect(find(hidden, { cols: 6, rows: 4 })).toBeNull();
    }
    expect(find(plain.picture.block(0, 0, 240, 200), GRID)).toBeNull();
  });

  it("is not found in pictures without one", () => {
    const other = boardScene(pattern === "chess" ? "circles" : "chess", GRID).picture;
    const flat = [
      Channel.zeros(0, 0),
      Channel.zeros(1, 500).fill(1),
      Channel.zeros(99, 99),
      Channel.zeros(99, 99).fill(3),
    ];
    for (const picture of [...flat, other, scene(2), texture(1, 320, 240)]) expect(find(picture, GRID)).toBeNull();
  });

  it("names what is wrong with the input", () => {
    const holed = plain.picture.map((value, y, x) => (x === 5 && y === 7 ? Number.NaN : value));
    expect(() => find(holed, GRID)).toThrow("The pixel at (5, 7) is NaN");
    expect(() => find(plain.picture, { cols: 1, rows: 4 })).toThrow("cols");
  });

  it("can be interrupted", () => {
    expect(() => under(interruptingAt(500), () => find(plain.picture, GRID))).toThrow("interrupted");
  });
});

describe.skipIf(!hasShared)("photographed boards", () => {
  const photographs = (prefix) =>
    readdirSync(sharedPath("data/calibration"))
      .filter((name) => name.startsWith(prefix) && !name.endsWith(".yml"))
      .map((name) => sharedGray(`calibration/${name}`));

  it("finds all chessboards as exactly as OpenCV, and no part of one", () => {
    const pictures = photographs("left");
    const views = pictures.map((picture) => findChessboard(picture, { cols: 9, rows: 6 }));
    expect(views.map((view) => view?.length)).toEqual(Array(13).fill(54));
    expect(calibrateCamera(views, { cols: 9, rows: 6 }, { width: 640, height: 480 }).rms).toBeLessThan(0.195);
    for (const picture of pictures) expect(findChessboard(picture, { cols: 8, rows: 6 })).toBeNull();
  });

  it("finds both circle grids, and no part of one", () => {
    const pictures = photographs("grid36");
    expect(pictures.map((picture) => findCircleGrid(picture, { cols: 6, rows: 6 })?.length)).toEqual([36, 36]);
    for (const picture of pictures) expect(findCircleGrid(picture, { cols: 6, rows: 5 })).toBeNull();
  });
});
