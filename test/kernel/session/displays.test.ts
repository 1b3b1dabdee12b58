import { describe, expect, test } from "vitest";
import { session } from "../../support/sandbox.ts";

async function watching(options = {}) {
  const tools = await session({ display: { kind: "notebook" }, ...options });
  const displays = [];
  tools.sandbox.on("display", (event) => displays.push(event));
  return { ...tools, displays, texts: () => displays.splice(0).map(({ data }) => data["text/plain"]) };
}

const picture = (length) =>
  `({ [Symbol.for("Jupyter.display")]: () => ({ "text/plain": "p", "image/png": "A".repeat(${length}) }) })`;

test("display shows each of its values, and its handle updates each in its place", async () => {
  const { execute, displays } = await watching();
  await execute("display(1, 2).update(3, 4, 5)");
  const ids = [...new Set(displays.map(({ id }) => id))];
  expect(displays.map(({ id, update, data }) => [ids.indexOf(id), update, data["text/plain"]])).toEqual([
    [0, false, "1"],
    [1, false, "2"],
    [0, true, "3"],
    [1, true, "4"],
    [2, false, "5"],
  ]);
});

test.each(["[7, 8]", "new Set([7, 8])", "new Map([['a', 7], ['b', 8]])", "Float64Array.of(7, 8)"])(
  "%s.forEach(display) shows the elements alone",
  async (all) => {
    const { execute, texts } = await watching();
    await execute(`${all}.forEach(display)`);
    expect(texts()).toEqual(["7", "8"]);
  },
);

describe("the cap", () => {
  test("cuts a result or a display that is too long by itself, and says so", async () => {
    const { execute, displays, printed } = await watching({ memoryMb: 128 });
    const excerpt = { "text/plain": `${"x".repeat(10_000)}…` };
    expect((await execute('html("x".repeat(2.5e7))')).value.data).toEqual(excerpt);
    await execute('display(html("x".repeat(5e6)))');
    expect(displays.map(({ data }) => data)).toEqual([excerpt]);
    expect(printed.stderr.match(/more than 8,000,000 characters/g)).toHaveLength(2);
  });

  test("holds within a small memory limit, however many forms share one string", async () => {
    const { execute, shown } = await watching({ memoryMb: 64 });
    const forms = 'Object.fromEntries(Array.from({ length: 200 }, (_, i) => ["text/x" + i, text]))';
    const many = await execute(`let text = "x".repeat(2e7); ({ [Symbol.for("Jupyter.display")]: () => ${forms} })`);
    expect(many.error.name).toBe("OutOfMemoryError");
    expect(JSON.stringify(await execute('text = 0; html("x".repeat(2.5e7))')).length).toBeLessThan(20_000);
    expect(await shown("text")).toBe("0");
  });

  test("counts text and displays together; an update and the result still show after a cut", async () => {
    const { execute, texts, printed } = await watching();
    const { value } = await execute(`const state = display(0); console.log("x".repeat(5e6))
      for (let i = 0; i < 9; i++) display("y".repeat(9e5))
      console.log("x".repeat(5e6)); state.update("done"); "result"`);
    expect(texts().map((text) => text.slice(0, 4))).toEqual(["0", "yyyy", "yyyy", "yyyy", "done"]);
    expect(value.data["text/plain"]).toBe("'result'");
    expect(printed.stderr).toBe("\nThe output was cut after 8,000,000 characters. The script goes on.\n");
  });

  test("gives pictures room of their own, which updates and clears give back", async () => {
    const { execute, texts, printed } = await watching();
    await execute(`const one = display(0); for (let i = 0; i < 20; i++) one.update(${picture(5e6)})`);
    await execute(`for (let i = 0; i < 20; i++) { clearOutput(); display(${picture(5e6)}) }`);
    expect([texts().length, printed.stderr]).toEqual([41, ""]);
    await execute(`for (let i = 0; i < 20; i++) display(${picture(5e6)})`);
    expect([texts().length, printed.stderr]).toEqual([12, expect.stringContaining("characters of pictures")]);
  });
});
