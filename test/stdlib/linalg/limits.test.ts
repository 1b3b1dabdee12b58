import { expect, onTestFinished, test } from "vitest";
import { installHost } from "../../../stdlib/core/host.ts";
import { BandMatrix, ComplexMatrix, Matrix, optimalAssignment } from "../../../stdlib/linalg/index.ts";
import { errorOf, normal } from "./support.ts";

const A = normal(40, 40);
const S = A.mul(A.transpose());
const JOBS = [
  () => A.mul(A),
  () => A.inv(),
  () => A.solveWithError(A).x,
  () => A.lstsq(A).x,
  () => A.qr().Q,
  () => A.svd().U,
  () => A.eig().vectors,
  () => S.eigh().vectors,
  () => S.cholesky(),
  () => ComplexMatrix.from(A, S).svd().U,
  () => BandMatrix.from(A).solve(A),
  () => optimalAssignment(A),
];

function withHost(parts, job) {
  const restore = installHost(parts);
  try {
    return errorOf(job);
  } finally {
    restore();
  }
}

test.each(JOBS)("%s can be stopped at any point and run again", (job) => {
  const expected = JSON.stringify(job());
  let polls = 0;
  withHost({ checkInterrupt: () => polls++ }, job);
  for (const share of [0.1, 0.5, 0.9]) {
    let left = Math.floor(share * polls);
    const checkInterrupt = () => {
      if (left-- === 0) throw new Error("stop");
    };
    expect(withHost({ checkInterrupt }, job)).toBe("Error: stop");
  }
  expect(JSON.stringify(job())).toBe(expected);
});

test("working space and results are charged before they are taken", () => {
  const [wide, large] = [Matrix.zeros(1, 100_000), Matrix.zeros(1500, 1500)];
  const reserve = (bytes) => {
    if (bytes > 2 ** 21) throw new Error("full");
  };
  onTestFinished(installHost({ reserve }));
  const jobs = [
    () => wide.svd({ full: true }),
    () => wide.nullSpace(),
    () => wide.lq({ full: true }),
    () => wide.transpose().mul(wide),
    () => Matrix.zeros(1e9, 0),
    () => large.det(),
    () => large.rank(),
  ];
  for (const job of jobs) expect(errorOf(job), `${job}`).toBe("Error: full");
});
