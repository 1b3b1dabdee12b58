import { expect, test } from "vitest";
import { describe as describeLibrary } from "../../../kernel/generated/library.ts";
import { sharedSession } from "../../support/sandbox.ts";

const CLASSES = describeLibrary().entries.filter(
  ({ kind, abstract, isError }) => kind === "class" && !abstract && !isError,
);
const VOCABULARY =
  "Vocabulary.train([Matrix.random(40, 4, { seed: 1 }), Matrix.random(40, 4, { seed: 2 })], { branching: 2, depth: 2 })";

const RESTORED = {
  ...Object.fromEntries(
    CLASSES.filter(({ base }) => base === "AnyChannel").map(({ name }) => [name, `${name}.from([[1, 2], [3, 4]])`]),
  ),
  Vector: "vec(1, NaN, 3, 0.1)",
  Vector2: "vec(1, 2)",
  Vector3: "vec(1, 2, 3)",
  Matrix: "mat([[1, 2], [NaN, 4]])",
  Mask: "mat([[1, 2], [NaN, 4]]).gt(1)",
  BandMatrix: "BandMatrix.from([[1, 2, 0], [3, 4, 5], [6, 7, 8]])",
  Complex: "complex(1, -2)",
  ComplexVector: "ComplexVector.from([1, 2], [3, 4])",
  ComplexMatrix: "ComplexMatrix.from([[1, 2]], [[3, 4]])",
  ChannelC: "ChannelC.from([[1, 2]], [[3, 4]])",
  CurveFit: "fitPolynomial([0, 1, 2], [1, 3, 4], 1)",
  IirFilter: "IirFilter.butterworth(3, 10, { rate: 100 })",
  Kernel1D: "new Kernel1D([1, 2, 3], { first: 0, norm: 6 })",
  Kernel2D: "new Kernel2D([[1, 2, 3]], { firstRow: 2, firstCol: -3, norm: 6 })",
  BinMapper: "new BinMapper({ min: [0, 1], max: 5, bins: [2, 3] })",
  Histogram1D: "new Histogram1D({ min: -1, max: 3, bins: 4 }).addInPlace([0, 0.5, 2])",
  Histogram2D: "new Histogram2D({ min: 0, max: [4, 6], bins: [2, 3] }).addInPlace([1, 3], [5, 1])",
  Line2D: "new Line2D([1, 2], [0, 1])",
  Circle: "new Circle([1, 2], 3)",
  Ellipse: "new Ellipse([1, 2], 5, 3, 0.4)",
  Region: "Region.fromMask([[1, 0, 1], [1, 1, 1]])",
  EuclideanTransform2D: "new EuclideanTransform2D({ angle: 0.5, translation: [1, 2] })",
  SimilarityTransform2D: "new SimilarityTransform2D({ angle: 0.5, scale: 2, translation: [1, 2] })",
  AffineTransform2D: "new AffineTransform2D([[1, 2, 3], [4, 5, 6]])",
  ProjectiveTransform2D: "new ProjectiveTransform2D([[1, 2, 3], [4, 5, 6], [0.1, 0.2, 1]])",
  EuclideanTransform3D: "new EuclideanTransform3D({ rotation: { axis: [1, 2, 3], angle: 1 }, translation: [4, 5, 6] })",
  RansacEstimator: "new RansacEstimator(Circle, { seed: 7 })",
  EllipseExtractor: "new EllipseExtractor({ sigma: 2 })",
  LkTracker: "new LkTracker({ maxCorners: 7 })",
  Latex: "latex('x^2')",
  Camera: "new Camera({ fx: 500, fy: 510, cx: 320, cy: 240, distortion: [-0.2] })",
  Table: "new Table({ city: ['Oslo', ''], rain: [7, NaN] })",
};

const REFUSED = {
  Image: "Image.create(2, 2)",
  DataSegment: "DataSegment.view(mat([[1, 2]]))",
  LuFactorization: "Matrix.identity(2).lu()",
  KalmanFilter: "new KalmanFilter({ F: [[1]], H: [[1]], Q: [[1]], R: [[1]], x: [0], P: [[1]] })",
  Plot: "plot([1, 2])",
  Subplots: "subplots([[plot([1, 2])]])",
  PixelInspector: "inspectPixels(Channel.zeros(2, 2))",
  Plot3D: "scatter3d([[1, 2, 3]])",
  Overlay: "overlay(Channel.zeros(2, 2))",
  Vocabulary: VOCABULARY,
  ImageIndex: `new ImageIndex(${VOCABULARY})`,
  BowVector: `${VOCABULARY}.transform(Matrix.random(5, 4))`,
};

const shared = sharedSession();

test("every class of the library is either restored or refused", () => {
  expect(Object.keys({ ...RESTORED, ...REFUSED }).sort()).toEqual(CLASSES.map(({ name }) => name).sort());
});

test.each(Object.entries(RESTORED))("%s comes back from its JSON, as text and as data", async (name, code) => {
  const original = await shared.shown(`const value = ${code}, text = JSON.stringify(value); value`);
  for (const json of ["text", "JSON.parse(text)"]) {
    expect(await shared.shown(`const back = ${name}.fromJSON(${json}); back`)).toBe(original);
    expect(await shared.evaluate(`back instanceof ${name}`)).toBe(true);
  }
  for (const wrong of ["{}", "'{'", "[['a']]"]) {
    await expect(shared.evaluate(`${name}.fromJSON(${wrong})`)).rejects.toThrow(/Cannot (restore|load)|argument json/);
  }
});

test.each(Object.entries(REFUSED))("%s refuses JSON.stringify", async (_name, code) => {
  expect(await shared.shown(`JSON.stringify({ inside: ${code} })`)).toMatch(/^TypeError: .* has no JSON form: /);
});

test("the data is plain, and a transform of a wider class is refused", async () => {
  expect(await shared.evaluate("JSON.stringify(Kernel1D.box(3))")).toBe('{"values":[1,1,1],"first":-1,"norm":3}');
  await expect(shared.evaluate("EuclideanTransform2D.fromJSON([[2, 0, 0], [0, 2, 0], [0, 0, 1]])")).rejects.toThrow(
    "more general",
  );
});
