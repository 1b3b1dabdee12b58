import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { Circle, EllipseExtractor, Estimator, RansacEstimator } from "../../../stdlib/index.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { failure, rows } from "./support.ts";

const FIXTURE = fileURLToPath(new URL("../../fixtures/estimator-v1.json", import.meta.url));

describe.each([
  { Kind: RansacEstimator, make: (options) => new RansacEstimator(Circle, options), option: "confidence" },
  { Kind: EllipseExtractor, make: (options) => new EllipseExtractor(options), option: "minCoverage" },
])("$Kind.name", ({ Kind, make, option }) => {
  it("gives its options back as a copy, and clones with changes", () => {
    const estimator = make({ [option]: 0.5 });
    expect(estimator).toBeInstanceOf(Estimator);
    estimator.options[option] = 0.1;
    expect(estimator.clone({ [option]: 0.7 })).toBeInstanceOf(Kind);
    expect(estimator.clone({ [option]: 0.7 }).options).toEqual({ ...make().options, [option]: 0.7 });
    expect(estimator.clone({ [option]: undefined }).options).toEqual({ ...make().options, [option]: 0.5 });
    expect(String(estimator)).toMatch(new RegExp(`^${Kind.name} {.* ${option}: 0.5`));
  });

  it("refuses unknown names, wrong types and values out of range", () => {
    expect(() => make({ [option.slice(0, -1)]: 1 })).toThrow(failure("TypeError", `Did you mean "${option}"`));
    expect(() => make({ [option]: "1" })).toThrow(failure("TypeError", `${option} must be a number`));
    for (const value of [-1, 2, Number.NaN]) {
      expect(() => make().clone({ [option]: value })).toThrow(
        failure("RangeError", `^${option} must be .*not ${value}`),
      );
    }
  });

  it("comes back from data, text and a file", () => {
    const estimator = make({ [option]: 0.5 });
    const path = join(scratchFolder(), "saved.json");
    estimator.save(path);
    for (const copy of [Kind.fromJSON(estimator.toJSON()), Kind.fromJSON(JSON.stringify(estimator)), Kind.load(path)]) {
      expect(copy).toEqual(estimator);
    }
  });

  it("says what is wrong with saved data", () => {
    const saved = make().toJSON();
    const faults = [
      ["{", /not JSON/],
      ["null", /"format"/],
      [{ ...saved, version: 2 }, /version 2/],
      [{ ...saved, version: "1" }, /"version" is not a number/],
      [{ ...saved, estimator: undefined }, /no "estimator"/],
      [{ ...saved, estimator: "Other" }, /saved by Other/],
      [{ ...saved, options: null }, /no "options"/],
      [{ ...saved, options: { [option]: 9 } }, /from 0 to 1/],
    ];
    for (const [json, cause] of faults) expect(() => Kind.fromJSON(json)).toThrow(failure("FormatError", cause));
  });
});

it("reads and writes version 1, in the encodings that editors save", () => {
  const text = readFileSync(FIXTURE, "utf8");
  const path = join(scratchFolder(), "saved.json");
  for (const bytes of [text, `\uFEFF${text}`, Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")]) {
    writeFileSync(path, bytes);
    expect(RansacEstimator.load(path).toJSON()).toEqual(JSON.parse(text));
  }
  expect(RansacEstimator.load(FIXTURE).estimate(rows("0 0; 6 0; 0 8")).model.radius).toBeCloseTo(5, 12);
});

it("asks for a model of one's own again", () => {
  const level = { sampleSize: 1, fit: ([point]) => point.y, residual: (y, point) => point.y - y };
  const json = JSON.stringify(new RansacEstimator(level));
  expect(() => RansacEstimator.fromJSON(json)).toThrow(failure("FormatError", /pass it as the second argument/));
  expect(RansacEstimator.fromJSON(json, level).estimate(rows("0 7; 1 7; 2 50")).model).toBe(7);
});
