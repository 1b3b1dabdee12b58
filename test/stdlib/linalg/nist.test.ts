import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { fitPolynomial, mat } from "../../../stdlib/index.ts";
import { pythonWith } from "../../support/python.ts";
import { hasShared, sharedPath } from "../../support/shared-data.ts";

const SETS = ["Filip", "Longley", "NoInt1", "Norris", "Wampler1"];
/** The certified values have no more. */
const MOST_DIGITS = 15;

function load(name) {
  const text = readFileSync(sharedPath("data", "nist", `${name}.dat`), "utf8");
  const terms = [...text.matchAll(/^\s+B(\d+)\s+(\S+)\s+(\S+)\s*$/gm)];
  const table = text.slice(text.lastIndexOf("Data:")).trim().split("\n").slice(1);
  const rows = table.map((line) => line.trim().split(/\s+/).map(Number));
  const design = rows.map(([, ...x]) => (x.length > 1 ? [1, ...x] : terms.map(([, power]) => x[0] ** Number(power))));
  const [certified, deviations] = [2, 3].map((field) => terms.map((term) => Number(term[field])));
  return { design, x: rows.map(([, x]) => x), y: rows.map(([y]) => y), certified, deviations };
}

const digitsOf = (x, certified) =>
  Math.min(MOST_DIGITS, ...certified.map((value, k) => -Math.log10(Math.abs(x[k] / value - 1))));

describe.skipIf(!hasShared)("the NIST regression sets", () => {
  const ourDigits = ({ design, y, certified }, options) =>
    digitsOf(mat(design).lstsq(y, options).x.toArray(), certified);

  test.each(SETS)("%s has at least 7 certified digits in every coefficient", (name) => {
    expect(ourDigits(load(name))).toBeGreaterThanOrEqual(7);
    expect(ourDigits(load(name), { method: "qr" })).toBeGreaterThanOrEqual(7);
  });

  test.each(["Filip", "Norris"])("fitPolynomial gives 11 digits of %s's coefficients and their errors", (name) => {
    const { x, y, certified, deviations } = load(name);
    const { parameters, standardErrors } = fitPolynomial(x, y, certified.length - 1);
    expect(digitsOf(parameters.toArray(), certified)).toBeGreaterThanOrEqual(11);
    expect(digitsOf(standardErrors.toArray(), deviations)).toBeGreaterThanOrEqual(11);
  });

  const python = pythonWith("numpy");
  test.skipIf(!python)("each has no fewer digits than with NumPy", () => {
    const sets = SETS.map(load);
    const program = `import json, sys, numpy as np
print(json.dumps([np.linalg.lstsq(s["design"], s["y"], rcond=None)[0].tolist() for s in json.load(sys.stdin)]))`;
    for (const [k, x] of python(program, sets).entries()) {
      expect(ourDigits(sets[k]), SETS[k]).toBeGreaterThanOrEqual(digitsOf(x, sets[k].certified));
    }
  });
});
