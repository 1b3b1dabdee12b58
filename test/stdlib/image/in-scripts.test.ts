import { afterAll, beforeAll, expect, test } from "vitest";
import { Sandbox } from "../../../dist/index.js";

const sandbox = await Sandbox.create({ memoryMb: 64 });
beforeAll(() => sandbox.evaluate("const noise = Channel64F.random(50, 50, { seed: 1 })"));
afterAll(() => sandbox.dispose());

test("factories and subclasses keep the element type", async () => {
  const code = `
    class Dot extends Channel8 { constructor() { super([[300]]) } }
    [Channel16.zeros(1, 1).type, Channel8.hstack([new Dot(), Channel.from([[1]])]).sum(), Dot.zeros(1, 1).type]`;
  expect(await sandbox.evaluate(code)).toEqual(["u16", 510, "u8"]);
});

test.each(["v * v", "-v + y * x / 7 - 1", "v > 0.5 && x < 9 ? v % 0.1 : (v + 1) * (y - 2)"])(
  "map gives the same for %s, whether the host or the interpreter computes it",
  async (value) => {
    const code = `noise.map((v, y, x) => ${value}).equals(noise.map(function (v, y, x) { return ${value} }))`;
    expect(await sandbox.evaluate(code)).toBe(true);
  },
);

test.each([
  "noise.resize(1e5, 1e5)",
  "Image.create(1e5, 1e5)",
  "noise.erode(99999, { shape: 'disk' })",
  "Channel.zeros(1, 3e6).fft()",
])("%s meets the memory limit, and nothing is lost", async (code) => {
  await expect(sandbox.evaluate(code)).rejects.toThrow(/Out of memory/);
  expect(await sandbox.evaluate("noise.gaussianBlur(1).width")).toBe(50);
});
