import { expect, test } from "vitest";
import { sharedSession } from "../../support/sandbox.ts";

const script = sharedSession({ memoryMb: 64 });

test("operators mix real and complex values", async () => {
  const code = `const R = mat([[0, -1], [1, 0]]), i = complex(0, 1), { values, vectors } = R.eig();
    [(R * vectors).equals(vectors * ComplexMatrix.diagonal(values), 1e-15), (R * i).equals(i * R), (R ** -1 * R).isIdentity(),
      JSON.stringify(1 - vec(1, 2) / i)]`;
  expect(await script.evaluate(code)).toEqual([true, true, true, '{"real":[1,1],"imag":[1,2]}']);
});

test("the kernels with fused multiply-add are used, and are right", async () => {
  const code = `const A = Matrix.random(133, 133, { seed: 1 }), S = A + A.transpose(), { U, s, V } = A.svd();
    const third = Matrix.zeros(16, 16).fill(1 / 3), threes = Matrix.fromFunction(16, 16, (row) => (row % 2 ? 3 : -3));
    [(third * threes).isZero(), (U.scaleCols(s) * V.transpose()).distance(A), (A * A.solve(S)).distance(S),
      S.eigvalsh().sum() - S.trace(), A.eigvals().sum().real() - A.trace()]`;
  const [roundsTwice, ...errors] = await script.evaluate(code);
  // Only a fused multiply-add sees that three times the nearest number to 1/3 is not 1.
  expect(roundsTwice).toBe(false);
  expect(Math.hypot(...errors)).toBeLessThan(1e-9);
});

test("a long factorisation can be interrupted, and one too large is refused, with nothing lost", async () => {
  await script.evaluate("const large = Matrix.random(700, 700, { seed: 1 }); 0");
  expect((await script.interrupted("large.eig()")).status).not.toBe("ok");
  expect(await script.shown("Matrix.zeros(1500, 1500).svd()")).toMatch(/Out of memory/);
  expect(await script.evaluate("large.solve(large.col(3)).argmax()")).toBe(3);
});
