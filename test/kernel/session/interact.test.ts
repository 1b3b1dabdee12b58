import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkedValue, positionCount, startingValue, valueAt } from "../../../kernel/api/controls.ts";
import { readControls } from "../../../kernel/runtime/read-controls.ts";
import { sharedSession } from "../../support/sandbox.ts";

test("a slider's values are the decimals that a person would count, and each is accepted with a page's rounding", () => {
  const whole = (min, max) => fc.integer({ min, max });
  const property = (first, stride, steps, exponent, share) => {
    const decimal = (position) => Number(`${first + position * stride}e${exponent}`);
    const [slider] = readControls({ x: [decimal(0), decimal(steps), Number(`${stride}e${exponent}`)] });
    const position = share % (steps + 1);
    expect([positionCount(slider), slider.max]).toEqual([steps + 1, decimal(steps)]);
    expect(valueAt(slider, position)).toBe(decimal(position));
    expect(checkedValue(slider, slider.min + position * slider.step)).toBe(decimal(position));
    expect(() => checkedValue(slider, decimal(steps + 1))).toThrow(RangeError);
  };
  fc.assert(fc.property(whole(-999, 999), whole(1, 99), whole(1, 500), whole(-12, 6), fc.nat(), property), { seed: 1 });
});

test.each([
  [[0, 255], 1, 255, 127],
  [[0, 1], 0.01, 1, 0.5],
  [[0.5, 8], 0.01, 8, 4.25],
  [[0, 1e-3], 1e-5, 1e-3, 5e-4],
  [[1, 10, 2], 2, 9, 5],
])("the slider %j has the step %d, ends at %d and starts at %d", (x, step, max, start) => {
  const [slider] = readControls({ x });
  expect([slider.step, slider.max, startingValue(slider)]).toEqual([step, max, start]);
});

describe("interact", () => {
  const shared = sharedSession({ display: { controls: true } });

  /** Runs a cell, and gives a function that calls what it put under controls and lists the texts that this shows. */
  async function open(code) {
    const panels = [];
    const note = (panel) => panels.push(panel);
    shared.sandbox.on("controls", note);
    expect(await shared.shown(code)).toBeUndefined();
    shared.sandbox.off("controls", note);
    const adjust = async (values, limits = {}) => {
      const { shown, error } = await shared.sandbox.adjust(panels[0].id, values, limits);
      return [...shown.map(({ text, data }) => text ?? data["text/plain"]), ...(error ? [error.name] : [])];
    };
    return Object.assign(adjust, panels[0]);
  }

  test.each([
    ["[1, 2]", /takes controls by name/],
    ["{}", /takes controls by name/],
    ["{ a: 3 }", /a must be \[min, max\].*not 3/],
    ["{ a: [] }", /a must be \[min, max\]/],
    ["{ a: [1, 'b'] }", /a must be \[min, max\]/],
    ["{ a: [1, 2, 4, 8] }", /a must be \[min, max\]/],
    ["{ a: [2, 1] }", /a needs a finite min below its max, not 2 and 1/],
    ["{ a: [0, Infinity] }", /finite/],
    ["{ a: [0, NaN] }", /finite/],
    ["{ a: [0, 1, 0] }", /a needs a step from 1e-9 to 1, not 0/],
    ["{ a: [1, 2, 3] }", /not 3. It is \[min, max, step\]/],
    ["{ a: Array.from({ length: 1001 }, (_, i) => `${i}`) }", /1001 choices/],
  ])("refuses the controls %s", async (controls, message) => {
    expect(await shared.shown(`interact(${controls}, () => 1)`)).toMatch(message);
  });

  test("refuses a missing function, and controls without end", async () => {
    expect(await shared.shown("interact({ a: true })")).toContain("takes a function");
    expect(await shared.shown("for (;;) interact({ a: true }, () => 1)")).toContain("may call interact 20 times");
  });

  test("a call gives its output as it stands in the end, and updates displays from outside", async () => {
    const adjust = await open(`const outer = display("outer")
      interact({ n: [0, 9] }, async ({ n }) => {
        console.log("gone"); clearOutput({ wait: true })
        const inner = display("early")
        await new Promise((resolve) => setTimeout(resolve))
        inner.update(n); outer.update(-n); console.log("a"); console.log("b")
        return display("once")
      })`);
    const events = [];
    shared.sandbox.on("display", ({ data }) => events.push(data["text/plain"]));
    expect(await adjust([7])).toEqual(["7", "a\nb\n", "once"]);
    expect([events, shared.printed.stdout]).toEqual([["-7"], ""]);
  });

  test("each call keeps to the limits and checks its values, and the next works", async () => {
    const adjust = await open(`interact({ job: ["fine", "endless", "huge"] }, ({ job }) => {
      console.log(job); while (job === "endless"); if (job === "huge") Matrix.zeros(2e4, 2e4) })`);
    expect((await adjust(["endless"], { timeoutMs: 50 })).at(-1)).toBe("TimeoutError");
    expect(await adjust(["huge"])).toEqual(["huge\n", "OutOfMemoryError"]);
    expect(await adjust(["other"])).toEqual(["RangeError"]);
    expect(await adjust(["fine"])).toEqual(["fine\n"]);
    await shared.sandbox.closePanel(adjust.id);
    expect((await shared.sandbox.adjust(adjust.id, ["fine"])).error.message).toContain("Run their cell again");
  });

  test("where nothing takes controls, the function runs once with the starting values", async () => {
    const nested = await open("interact({ a: true }, () => interact({ b: [0, 2] }, ({ b }) => b))");
    expect(await nested([true])).toEqual(["1"]);
    const code = "var got; interact({ n: [0, 10], m: ['a', 'b'], on: false }, (values) => { got = values }); got";
    expect(await shared.evaluate(code)).toEqual({ n: 5, m: "a", on: false });
    shared.sandbox.setDisplay({ controls: false });
    expect(await shared.shown(code)).toBe("{ n: 5, m: 'a', on: false }");
    expect(await shared.shown("interact({ a: true }, () => null.x)")).toContain("TypeError");
  });
});
