import { expect, test } from "vitest";
import { KalmanFilter, Matrix, mat, Vector } from "../../../stdlib/index.ts";

const STEPS = 6;
const covariance = (size, seed) =>
  Matrix.random(size, size, { seed }).mul(Matrix.random(size, size, { seed }).transpose());
const modelOf = (seed) => ({
  F: Matrix.random(3, 3, { seed }).sub(0.3),
  H: Matrix.random(2, 3, { seed: seed + 1 }),
  Q: covariance(3, seed + 2),
  R: covariance(2, seed + 3),
  x: Vector.random(3, { seed }),
  P: covariance(3, seed + 4),
});
const series = Matrix.randomNormal(STEPS, 2, { seed: 9 }).map((z, row, col) =>
  row === 2 || row + col === 4 ? NaN : z,
);
const LEVEL = { F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] };

/** All states and measurements are one Gaussian, which is conditioned here in one go. */
function conditioned({ F, H, Q, R, x, P }) {
  const blocks = (block, cols = STEPS) =>
    Matrix.vstack(
      Array.from({ length: STEPS }, (_, i) => Matrix.hstack(Array.from({ length: cols }, (_, j) => block(i, j)))),
    );
  const repeated = (A) => blocks((i, j) => A.mul(Number(i === j)));
  const carried = (C, A) => A.mul(C).mul(A.transpose());
  const ofStart = blocks((i) => F.pow(i + 1), 1);
  const prior = carried(P, ofStart).add(
    carried(
      repeated(Q),
      blocks((i, j) => F.pow(Math.abs(i - j)).mul(Number(i >= j))),
    ),
  );
  const seen = series
    .flatten()
    .toArray()
    .flatMap((z, k) => (Number.isNaN(z) ? [] : [k]));
  const G = repeated(H).pickRows(seen);
  const S = carried(prior, G).add(repeated(R).pickRows(seen).pickCols(seen));
  const miss = series
    .flatten()
    .pick(seen)
    .sub(G.mul(ofStart.mul(x)));
  const gain = S.solve(G.mul(prior)).transpose();
  return {
    mean: ofStart.mul(x).add(gain.mul(miss)),
    spread: prior.sub(gain.mul(G).mul(prior)),
    logLikelihood: -(miss.dot(S.solve(miss)) + S.logDet().log + seen.length * Math.log(2 * Math.PI)) / 2,
  };
}

test.each([1, 2, 3])("the smoother gives the Gaussian posterior, with gaps (seed %i)", (seed) => {
  const { states, covariances, logLikelihood } = new KalmanFilter(modelOf(seed)).smooth(series);
  const wanted = conditioned(modelOf(seed));
  expect(states.flatten().distance(wanted.mean)).toBeLessThan(1e-9);
  for (const [i, P] of covariances.entries())
    expect(P.distance(wanted.spread.block(3 * i, 3 * i, 3, 3))).toBeLessThan(1e-9);
  expect(logLikelihood).toBeCloseTo(wanted.logLikelihood, 8);
});

test("filter is predict and update in turn, and leaves the filter as it was", () => {
  const filter = new KalmanFilter(modelOf(1));
  const { states, covariances } = filter.filter(series);
  for (let step = 0; step < STEPS; step++) {
    filter.predict().fill(NaN);
    expect(filter.update(series.row(step)).equals(states.row(step))).toBe(true);
    expect(filter.P.equals(covariances[step])).toBe(true);
  }
  expect(filter.smooth([]).states.cols).toBe(3);
});

test("units do not matter, nor a part of the state that is known exactly", () => {
  const track = (u) =>
    new KalmanFilter({
      F: [
        [1, 1 / u],
        [0, 1],
      ],
      H: [[1, 0]],
      Q: [
        [0, 0],
        [0, 0],
      ],
      R: [[1]],
      x: [0, 2 * u],
      P: [
        [1e12, 0],
        [0, 0],
      ],
    })
      .smooth([3, 6, 6])
      .states.div([1, u]);
  for (const unit of [1, 1e-20, 1e20])
    expect(
      track(unit).distance(
        mat([
          [3, 2],
          [5, 2],
          [7, 2],
        ]),
      ),
    ).toBeLessThan(1e-9);
});

test("a step may have a model of its own", () => {
  const filter = new KalmanFilter(LEVEL);
  expect(filter.predict({ F: [[2]], Q: [[4]], control: [3] }).get(0)).toBe(3);
  expect(filter.P.get(0, 0)).toBe(8);
  expect(
    filter
      .update([6, 6], {
        H: [[1], [1]],
        R: [
          [8, 0],
          [0, 8],
        ],
      })
      .get(0),
  ).toBeCloseTo(5, 12);
});

test.each([
  [{ H: [[1, 2]] }, [1], /H must be 1×1/],
  [{ Q: [[-1e-20]] }, [1], /Q must be a covariance/],
  [{ F: [[NaN]] }, [1], /F must be finite/],
  [{ R: [[0]], P: [[0]] }, [1], /singular/],
  [{}, [1, 2], /needs 1 values/],
  [{}, [Infinity], /must be finite/],
])("%j with %j is refused", (change, z, message) => {
  expect(() => new KalmanFilter({ ...LEVEL, ...change }).update(z)).toThrow(message);
});
