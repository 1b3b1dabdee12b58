import { beforeAll, expect, it } from "vitest";
import { sharedSession } from "../../support/sandbox.ts";

const session = sharedSession();
beforeAll(async () => {
  await session.evaluate(`
    const from = Matrix.random(40, 2, { seed: 1 }).mul(500).toArray()
    const to = from.map(([x, y], i) => (i < 25 ? [x + 5, y - 3] : [y, 2 * x]))`);
});

it("shows the base class through inheritance, and saves estimators as JSON", async () => {
  const code = `
    const copy = RansacEstimator.fromJSON(JSON.stringify(new RansacEstimator(Circle).clone({ seed: 4 })));
    [copy instanceof Estimator, copy.options.seed, copy.estimate([[0, 0], [6, 0], [0, 8]]).model instanceof Circle]`;
  expect(await session.evaluate(code)).toEqual([true, 4, true]);
});

it("writes shapes, transforms and regions as JSON that makes them again", async () => {
  const code = `
    const back = (value) => JSON.parse(JSON.stringify(value))
    const ring = Region.fromMask([[1, 1, 1], [1, 0, 1]]), shift = new EuclideanTransform3D({ translation: [1, 2, 3] });
    [
      back([new Ellipse([1, 2], 4, 3), new Circle([1, 2], 3), new Line2D([1, 2], [0, 5])]),
      new AffineTransform2D(back(new SimilarityTransform2D({ scale: 2 }))).apply([1, 2]).toArray(),
      new EuclideanTransform3D(back(shift)).translation.toArray(),
      Region.fromInOutPoints(back(ring)).equals(ring),
    ]`;
  const shapes = [
    { center: [1, 2], a: 4, b: 3, angle: 0, coverage: 1 },
    { center: [1, 2], radius: 3 },
    { point: [1, 2], direction: [0, 1] },
  ];
  expect(await session.evaluate(code)).toEqual([shapes, [2, 4], [1, 2, 3], true]);
});

it("fits a script's class and gives back its instance", async () => {
  const code = `
    class Shift {
      constructor(readonly step: Vector) {}
      static estimate(a, b) { return new Shift(b[0] - a[0]) }
      apply(point) { return point + this.step }
    }
    const { model, inliers } = new RansacEstimator(Shift).estimate(from, to);
    [model instanceof Shift, inliers.length]`;
  expect(await session.evaluate(code)).toEqual([true, 25]);
});

it("skips the samples for which a script's model throws an EstimationError", async () => {
  const code = `
    let calls = 0
    const estimate = (a, b) => AffineTransform2D.estimate(++calls % 2 ? a.map(() => [0, 0]) : a, b)
    new RansacEstimator({ sampleSize: 3, estimate }).estimate(from, to).inliers.length`;
  expect(await session.evaluate(code)).toBe(25);
});
