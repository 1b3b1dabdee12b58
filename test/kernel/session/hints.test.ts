import { expect, test } from "vitest";
import { sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession();
const run = async (code) => {
  await shared.execute("var A = mat([[1, 2], [3, 4]]), x = vec(1, 2, 3), u");
  return shared.shown(code);
};

test.each([
  ["A.nope * A", "the left side is undefined: Matrix has no member nope"],
  ["A * A.transposed", 'the right side is undefined: Matrix has no member transposed. Did you mean "transpose"?'],
  ["((B) => (B.H) - B)(A)", "the left side is undefined: Matrix has no member H"],
  ["x += x.nope", "the right side is undefined: Vector3 has no member nope"],
  ["A.nope; u * A", /the left side is undefined$/m],
  ["A + null", "the right side is null"],
  ["A.gaussianBlur(2)", "but Channel has: make one with Channel.from(A)"],
  ["try { A.gaussianBlur(2) } catch (error) { error.message }", "Channel.from(A)"],
  [
    "await (async (B) => B.solv(x))(A).catch((error) => error.message)",
    'B.solv is not a function. Did you mean "solve"?',
  ],
  [
    "[A.gaussianBlur?.(2), typeof A.nope, 'is ' + A.nope, (await A).rows]",
    "[ undefined, 'undefined', 'is undefined', 2 ]",
  ],
  ['imread("a.png")', 'Did you mean "readImage"?'],
  ["polyfit(x, x, 1)", 'Did you mean "fitPolynomial"?'],
  ['A.astype("f32")', 'Did you mean "cast"?'],
  ["A.ravel()", 'Did you mean "flatten"?'],
  ["(x > 1).sum()", "sum is not a function. Write count()"],
  ["A.mean(0)", "That is an object with fields such as { axis: …"],
  ["np.mean(A)", "For np.mean, write as in A.mean({ axis: 0 })"],
  ["zeros(3)", "write as in Matrix.zeros(2, 3)"],
  ["cv2.GaussianBlur(A)", "For cv2.GaussianBlur, write as in gray.gaussianBlur(2)"],
  ["1 + np.linalg.lstsq(A, x)", "For np.linalg.lstsq, write as in A.lstsq(v).x"],
  ["const lines = []; line.length", 'Did you mean "lines"?'],
  ["signal.length", /signal is not defined$/m],
  ["True", 'Did you mean "true"?'],
  ["x[1:3]", "x.slice(start, end)"],
  ["A[:, 0]", "A.col(j)"],
  ["x[Math.abs(1):]", "x.slice(start, end)"],
  ["const N = A\n(A * N).trace()", "Lines 1 and 2 were joined"],
  ["const K = A // a comment\n\n(A * A).trace()", "Lines 1 and 3 were joined"],
  ["function f() {\nconst n = 3\n[1, 2].forEach(f) }; f()", "Lines 2 and 3 were joined, since line 3 starts with ["],
  ["const t = 3\n`text`", "End line 1 with a semicolon"],
  ["if (A)\n(A * A).nope()", /is not a function[^L]*$/],
  ["1;\nthrow 'text'", /^Error: text\n.*at In\[\d+\]:2:1$/s],
  ["async function f() {\n await 1; throw { code: 1 } }\nawait f()", /at f \(In\[\d+\]:2:11\)/],
  ["try { throw 1 } catch {}\nawait Promise.reject(2)", /^Error: 2$/],
])("%j says %s", async (code, expected) => {
  expect(await run(code)).toMatch(expected);
});

test("a column that is read as a property gets a warning that names the call", async () => {
  await run('const t = new Table({ "mm/h": [1] }); [t["mm/h"], t.other]');
  expect(shared.printed.stderr.match(/Table has.*/g)).toEqual(['Table has no member mm/h. Write column("mm/h")']);
});
