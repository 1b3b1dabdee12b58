import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { highlight } from "../../../cli/repl/editor/highlight.ts";
import { placeAt } from "../../../kernel/completion/cursor.ts";
import { session, sharedSession } from "../../support/sandbox.ts";
import { scratchFolder } from "../../support/scratch.ts";

const shared = sharedSession();
const nest = (open, core, close, count) => open.repeat(count) + core + close.repeat(count);
const many = (count, item, separator = "\n") => Array.from({ length: count }, (_, i) => item(i)).join(separator);

const TOO_DEEP = {
  casts: nest("<any>(", "1", ")", 28),
  "unfinished generic calls": nest("f<T>(", "1", "", 40),
  "generic async arrows": nest("async<T>(x=", "1", ")", 40),
  arrows: nest("()=>", "1", "", 10_000),
  "a sum": many(100_000, () => "1", "+"),
  powers: many(50_000, () => "1", "**"),
  members: nest("", "a", ".b", 20_000),
  "sums in sums": nest("(", "1", `${"+1".repeat(4000)})`, 4),
  negations: nest("!", "1", "", 50_000),
  templates: nest("`${", "1", "}`", 10_000),
  types: `let a: ${nest("A<", "B", ">", 10_000)}`,
  "else if": many(10_000, () => "if (0);", "else "),
};

test.each(Object.keys(TOO_DEEP))("%s past the limit: a refusal, and variables survive", async (name) => {
  const code = TOO_DEEP[name];
  await shared.evaluate("var kept = 7");
  await expect(shared.evaluate(code)).rejects.toThrow("nested too deeply");
  expect(await shared.evaluate("kept")).toBe(7);
  expect(await shared.sandbox.isComplete(code)).toBe("invalid");
  expect(highlight(`"a";${code}`)(0)).toBe("string");
  expect(placeAt(`${code};ab`, code.length + 3).prefix).toBe("ab");
});

test.each([
  ["brackets", nest("x + (", "x", ")", 2000), 2001],
  ["arrows", `typeof (${nest("()=>", "1", "", 1998)})`, "function"],
  ["functions", `${nest("function f() {", "", "}", 2000)} x`, 1],
  ["casts", nest("<any>(", "x", ")", 8), 1],
  ["a sum", many(9990, () => "x", "+"), 9990],
  ["a sum of calls", many(5000, () => "Number(x)", "+"), 5000],
])("%s within the limit", async (_, code, expected) => {
  expect(await shared.evaluate(`var x = 1; ${code}`)).toBe(expected);
});

test("files and imports have the same limits, and the number of tokens follows the memory limit", async () => {
  const folder = scratchFolder();
  const { sandbox, evaluate } = await session({ memoryMb: 16, allowRead: [folder] });
  const [deep, long] = [join(folder, "deep.ts"), join(folder, "long.js")];
  writeFileSync(deep, TOO_DEEP.casts);
  writeFileSync(long, "1;".repeat(80_000));
  expect((await sandbox.run([{ path: deep }])).error.message).toContain("nested too deeply");
  await expect(evaluate(`await import(${JSON.stringify(deep)})`)).rejects.toThrow("nested too deeply");
  await expect(evaluate(`await import(${JSON.stringify(long)})`)).rejects.toThrow("the limit is 144,000 tokens");
});

// Processor time, which other programs on the machine do not add to. The square would be 36 times.
test.each([
  ["statements", (i) => `s = s + ${i} * s % 3`],
  ["functions between statements", (i) => `s = s + f${i}(s) % 3; function f${i}(a) { return a + 1 }`],
])("time is linear in %s", { timeout: 120_000 }, async (_, line) => {
  const { evaluate } = await session({ timeoutMs: Infinity });
  const time = async (count) => {
    const code = `var s = 1\n${many(count, line)}\ns`;
    const start = process.cpuUsage();
    const value = await evaluate(code);
    const { user } = process.cpuUsage(start);
    expect(value).toBe(new Function(code.replace(/s$/, "return s"))());
    return user;
  };
  const short = await time(2000);
  expect(await time(12_000)).toBeLessThan(12 * short);
});

test("a literal of 2.4 MB fits in 64 MB, and the lines after it keep their numbers", async () => {
  const { shown } = await session({ memoryMb: 64 });
  const rows = many(600, (i) => `[${many(600, (j) => ((i + j) / 2000).toFixed(4), ",")}]`, ",\n");
  expect(await shown(`const A = mat([${rows}]); A[599, 1]`)).toBe("0.3");
  expect(await shown(`[${rows}]\nnope`)).toContain("at In[2]:601:1");
});

test("long lists mean what they do in Node, with or without other things among the numbers", async () => {
  const item = fc.constantFrom("1", "-2.5", "+.5e-3", "1E5", "7.", "", "[]", "[1, [2]]", " \n3", "-0");
  const odd = fc.constantFrom("0", "1 -2", "[4][0]", "e", "0x1f", "1_0", "2n", "/* ] */ 1", "[1]+[2]", "1..toFixed()");
  for (const [items, last] of fc.sample(fc.tuple(fc.array(item, { minLength: 700, maxLength: 800 }), odd), {
    seed: 3,
    numRuns: 40,
  })) {
    const list = `[${items},${last}]`;
    const text = "(list) => list.map((x) => typeof x + x).join()";
    expect(await shared.evaluate(`var e = 9; (${text})(${list})`)).toBe(
      new Function("e", `return (${text})(${list})`)(9),
    );
  }
});
