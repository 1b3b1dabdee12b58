import { expect, test } from "vitest";
import { ComplexMatrix, ComplexVector, optimalAssignment, Vector } from "../../../stdlib/linalg/index.ts";
import { pythonWith } from "../../support/python.ts";
import { normal } from "./support.ts";

const python = pythonWith("numpy", "scipy");

const A = normal(40, 40);
const T = normal(50, 23);
const Z = ComplexMatrix.from(A, normal(40, 40, 2));
const partsOf = (z) => [z.real(), z.imag()];

/** Python, and what should give the same. The signs of QR and the pivots of LU are LAPACK's too. */
const CASES = {
  "la.solve(A, A[0])": () => A.solve(A.row(0)),
  "la.inv(A)": () => A.inv(),
  "[la.det(A) / 1e20, *la.slogdet(A), la.cond(A), la.norm(T, 2)]": () => [
    A.det() / 1e20,
    ...Object.values(A.logDet()),
    A.cond(),
    T.norm(2),
  ],
  "sl.lu(T)[1]": () => T.lu().L,
  "la.qr(T)[0]": () => T.qr().Q,
  "sl.rq(T.T, mode='economic')[0]": () => T.transpose().rq().R,
  "sl.qr(T, pivoting=True)[2]": () => T.pivotedQr().permutation,
  "la.cholesky(T.T @ T)": () => T.transpose().mul(T).cholesky(),
  "la.svd(T)[1]": () => T.svd().s,
  "la.pinv(T)": () => T.pinv(),
  "la.lstsq(T.T, T[0], rcond=None)[0]": () => T.transpose().lstsq(T.row(0)).x,
  "la.eigvalsh(A + A.T)": () => A.add(A.transpose()).eigh().values,
  "parts(np.sort(la.eigvals(A))[::-1])": () => partsOf(A.eig().values),
  "parts(la.solve(Z, Z[0]))": () => partsOf(Z.solve(ComplexVector.from(Z.row(0)))),
  "parts(la.det(Z))": () => partsOf(Z.det()),
  "la.svd(Z)[1]": () => Z.svdvals(),
  "la.eigvalsh(Z + Z.conj().T)": () => Z.add(Z.conjTranspose()).eigvalsh(),
  "so.linear_sum_assignment(T)[0]": () => optimalAssignment(T).rows,
};

test.skipIf(!python)("results agree with NumPy and SciPy", () => {
  const program = `import json, sys, numpy as np, numpy.linalg as la, scipy.linalg as sl, scipy.optimize as so
given = json.load(sys.stdin)
A, T = np.array(given["A"]), np.array(given["T"])
Z = A + 1j * np.array(given["Z"]["imag"])
parts = lambda z: [z.real, z.imag]
print(json.dumps([np.ravel(eval(case)).tolist() for case in given["cases"]]))`;
  const expected = python(program, { A, T, Z, cases: Object.keys(CASES) });
  for (const [k, [name, compute]] of Object.entries(CASES).entries()) {
    const ours = Vector.from(JSON.parse(JSON.stringify(compute())).flat());
    expect(ours.distance(expected[k]) / ours.norm(), name).toBeLessThan(1e-12);
  }
});
