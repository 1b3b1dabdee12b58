import { expect, test } from "vitest";
import { Advice } from "../../../../kernel/javascript/diagnostics/advice.ts";
import { Places } from "../../../../kernel/javascript/sources/places.ts";
import { session } from "../../../support/sandbox.ts";

const placesIn = (text) => [...text.matchAll(/^Warning: .*\n {4}at (.*)$/gm)].map(([, place]) => place);

test("each place gets one warning, however often it runs, and operators get none", async () => {
  const { execute, printed } = await session();
  await execute(`const v = vec(1, 2)
function size() { return Math.abs(v) }
for (let i = 0; i < 40000; i++) { size(); if (i % 1000 === 0) v * 2 + v }
Math.abs(v)`);
  await execute("size(); [1].map(size)");
  await execute("Math.abs(v)");
  expect(placesIn(printed.stderr)).toEqual(["size (In[1]:2:31)", "In[1]:4:6", "In[3]:1:6"]);
});

test.each([
  "function f() { # }; f()",
  "function* f() { # }; f().next()",
  "async function f() { await 1; # }; await f()",
  "async function* f() { # }; await f().next()",
  "await 1; #",
  "Error.stackTraceLimit = 0; Error.prepareStackTrace = () => { throw 1 }; #",
])("two places are told apart in %s", async (code) => {
  const { execute, printed } = await session();
  await execute(code.replace("#", "\nMath.abs(vec(1));\nMath.abs(vec(1))"));
  expect(placesIn(printed.stderr).map((place) => /:(\d+:\d+)/.exec(place)[1])).toEqual(["2:6", "3:6"]);
});

test("code that is evaluated again is a new place, and a script's timers are covered", async () => {
  const { sandbox, printed } = await session();
  for (let i = 0; i < 3; i++) await sandbox.evaluate("Math.abs(vec(1))");
  await sandbox.run([{ code: "setTimeout(() => {\n Math.abs(vec(1)) })" }]);
  expect(placesIn(printed.stderr)).toEqual([...Array(3).fill("<code>:1:6"), "<code>:2:7"]);
});

test("a cell shows a hundred warnings", async () => {
  const { execute, printed } = await session();
  await execute("vec(1) | 1;\n".repeat(300));
  expect(placesIn(printed.stderr)).toHaveLength(100);
  expect(printed.stderr).toMatch(/In\[1\]:100:\d+\nWarnings after the first 100 are not shown.\n$/);
});

test("a million repeats take one trace for each call site", () => {
  let [site, traces, text] = [0, 0, ""];
  const places = new Places({
    compiledPlace: () => undefined,
    callSite: () => site,
    rawStack: () => `${++traces}`,
    framesOf: (id) => [{ id, caller: "", title: "a.ts", line: +id }],
  });
  const advice = new Advice(places, (more) => (text += more));
  for (let i = 0; i < 1e6; i++) {
    site = 1 + (i % 2);
    advice.give("Mind.");
  }
  expect([traces, text]).toEqual([2, "Warning: Mind.\n    at a.ts:1\nWarning: Mind.\n    at a.ts:2\n"]);
});
