import fc from "fast-check";
import { expect, test } from "vitest";
import { LiveRegion } from "../../../cli/terminal/live-region.ts";
import { emulator, textOf } from "../../support/terminal.ts";

const write = (terminal, text) => new Promise((resolve) => terminal.write(text, resolve));

test("after any frames, the screen is the finished lines and the last frame", async () => {
  const row = fc.constantFrom("", "a", "0123456789", "한한한한한", "😀\x1b[31mx\x1b[39m");
  const step = fc.record({ prints: fc.boolean(), rows: fc.array(row, { minLength: 1, maxLength: 5 }), at: fc.nat() });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 6 }), async (steps) => {
      const [terminal, region] = [emulator(10, 5, { convertEol: true }), new LiveRegion()];
      const painted = steps.map(({ prints, rows, at }, index) =>
        region.paint(prints ? `line ${index}\n` : "", { rows, cursor: { row: at % rows.length, column: 2 } }),
      );
      await write(terminal, painted.join(""));
      const finished = steps.flatMap(({ prints }, index) => (prints ? [`line ${index}`] : []));
      const { rows, at } = steps.at(-1);
      const expected = [...finished, ...rows].join("\n").replaceAll("\x1b[31m", "").replaceAll("\x1b[39m", "");
      expect(textOf(terminal)).toBe(expected.trimEnd());
      const { baseY, cursorY, cursorX } = terminal.buffer.active;
      expect([baseY + cursorY, cursorX]).toEqual([finished.length + (at % rows.length), 2]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.each([
  ["wraps the cursor's row", 70, 30, 3],
  ["wraps the cursor into the last column", 79, 39, 3],
  ["leaves the cursor just beyond a full row", 80, 40, 3],
  ["cuts the cursor's row", 70, 39, 2],
  ["does not say", 70, undefined, 2],
])("finds the first row again in a terminal that %s", (_, column, reported, rowsUp) => {
  const region = new LiveRegion();
  region.paint("", { rows: ["a".repeat(80), "b".repeat(column)], cursor: { row: 1, column } });
  expect(region.eraseRewrapped(40, reported).split("\r")[0]).toBe(`\x1b[${rowsUp}A`);
});
