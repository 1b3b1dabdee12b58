import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { formulaOf } from "../../../bindings/quickjs/formula.ts";

const VALUES = [0, -0, 1, -2.5, 0.3, 7, Infinity, Number.NaN];
const columns = [VALUES.flatMap((a) => VALUES.map(() => a)), VALUES.flatMap(() => VALUES)].map((list) =>
  Float64Array.from(list),
);

test.each([
  ..."+ - * / % ** < <= > >= === !== && ||".split(" ").map((operator) => `(a, b) => a ${operator} b`),
  "v => v > 0.5 ? 1 : -v",
  "() => 3",
  "(a, b) => { return (a < b) + ((a < b) === 1); }",
  '(v) => { var $$0, $$1; return ($$0 = ($$1 = (v % 2)) * (v), $$pending && $$op.claim(v,) ? $$op.binary("*", $$1, v) : $$0); }',
])("%s gives what a call gives", (source) => {
  const fn = runInNewContext(source, { $$pending: 0 });
  const results = new Float64Array(columns[0].length);
  formulaOf(source, 2)(columns, results);
  expect(results).toEqual(columns[0].map((a, i) => fn(a, columns[1][i])));
});

test.each([
  "v => v * factor",
  "v => Math.abs(v)",
  "v => (total = v)",
  "v => (v = 2) * v",
  "v => { var v; return (v = 2) * v; }",
  "v => { var t = count++; return v; }",
  "v => { var t; return (t = v) + t; }",
  "v => { count++; return v; }",
  "v => { v; }",
  "v => (v, 2)",
  "v => v + '1'",
  "v => v << 1",
  "(v = 1) => v",
  "(a, b, c) => c",
  "async v => v",
  "function sqrt() { [native code] }",
  `v => ${"v + ".repeat(5000)}v`,
])("%# is left to the interpreter", (source) => {
  expect(formulaOf(source, 2)).toBeUndefined();
});
