import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sharedSession } from "../../support/sandbox.ts";
import { scratchFolder } from "../../support/scratch.ts";

const shared = sharedSession({ globals: { later: () => new Promise((done) => setTimeout(done, 30, 2)) } });

async function ran(codes, args = []) {
  const { sandbox, printed } = shared;
  Object.assign(printed, { stdout: "", stderr: "" });
  const { status, error } = await sandbox.run(
    codes.map((code) => ({ code })),
    { args },
  );
  return { status, ...printed, error: error && `${error.name}: ${error.message}` };
}

test("scripts share a context, print no value, and run until their timers are done", async () => {
  const result = await ran(
    ["export const a = 1; 5", "setTimeout(async () => console.log(a + await later()), 20)"],
    [],
    {
      globals: { later: () => new Promise((done) => setTimeout(done, 30, 2)) },
    },
  );
  expect(result).toEqual({ status: "ok", stdout: "3\n", stderr: "", error: undefined });
});

test.each([
  ["throw new Error('now')", "Error: now"],
  ["setTimeout(() => { throw new Error('late') })", "Error: late"],
  ["Promise.reject(new Error('rejected'))", "Error: rejected"],
])("%s ends the run without waiting for timers", async (code, error) => {
  expect(await ran([`setInterval(() => {}, 5); ${code}`])).toMatchObject({ status: "error", error, stderr: "" });
});

test("a promise that nothing can settle is an error, not a hang", async () => {
  expect((await ran(["await new Promise(() => {})"])).error).toContain(
    "awaits a promise that nothing is left to settle",
  );
});

describe("args", () => {
  const SCRIPT = `console.log(JSON.stringify(args({
    n: { default: 1, help: "How many" }, name: { default: "x" }, fast: { default: false }, maxSizes: { default: [1] },
    ransac: { threshold: { default: 2.5, help: "In pixels" } }, "a.b": { default: null },
  }, "Does things.")))`;
  const DEFAULTS = { _: [], n: 1, name: "x", fast: false, maxSizes: [1], ransac: { threshold: 2.5 }, a: { b: null } };
  const parsed = async (words) => JSON.parse((await ran([SCRIPT], words)).stdout);

  test.each([
    [[], {}],
    [["-n", "3"], { n: 3 }],
    [["--n=3", "--name", "007"], { n: 3, name: "007" }],
    [["n=-.5e1", "name=a=b", "a.png", "-4", "--", "--n"], { n: -5, name: "a=b", _: ["a.png", "-4", "--n"] }],
    [["--ransac.threshold", "2", "--fast", "b.png"], { ransac: { threshold: 2 }, fast: true, _: ["b.png"] }],
    [["--fast", "--no-fast", "--ransac", "{threshold: 4,}"], { ransac: { threshold: 4 } }],
    [["--max-sizes", "2,3", "a.b={k: ['v']}"], { maxSizes: [2, 3], a: { b: { k: ["v"] } } }],
  ])("%j", async (words, expected) => {
    expect(await parsed(words)).toEqual({ ...DEFAULTS, ...expected });
  });

  test("--conf reads relaxed JSON, and the command line wins", async () => {
    const path = join(scratchFolder(), "conf.json");
    writeFileSync(path, Buffer.from("\ufeff// note\r\n{ n: 5, name: 'é', ransac: { threshold: 1 } }", "utf16le"));
    expect(await parsed(["-n", "6", "--conf", path])).toEqual({
      ...DEFAULTS,
      n: 6,
      name: "é",
      ransac: { threshold: 1 },
    });
  });

  describe("the elements of a list", () => {
    const LISTS = `console.log(JSON.stringify(args({
      sizes: { default: [1] }, names: { default: ["a"] }, grid: { default: [[1], [2]] }, mixed: { default: [1, "a"] } })))`;

    test("are read as a single value of their type would be", async () => {
      const { stdout } = await ran([LISTS], ["--sizes", "007,2", "--names", "[1, true]", "--mixed", "b,2"]);
      expect(JSON.parse(stdout)).toMatchObject({ sizes: [7, 2], names: ["1", "true"], mixed: ["b", 2] });
    });

    test.each([
      ["sizes", "[1, 'x']", "--sizes[1] must be a number, not 'x'"],
      ["sizes", "[null]", "--sizes[0] must be a number, not null"],
      ["names", "['a', 2]", "--names[1] must be a string, not 2"],
      ["grid", "[[1, true]]", "--grid[0][1] must be a number, not true"],
    ])("of %s: %s are refused alike in a file and on the command line", async (name, list, message) => {
      const path = join(scratchFolder(), "conf.json");
      writeFileSync(path, `{ ${name}: ${list} }`);
      for (const words of [
        ["--conf", path],
        [`--${name}`, list],
      ]) {
        expect((await ran([LISTS], words)).error).toBe(`UsageError: ${message}`);
      }
    });
  });

  test("a file in a legacy code page is read with a warning", async () => {
    const path = join(scratchFolder(), "conf.json");
    writeFileSync(path, Buffer.from("{ name: 'é' }", "latin1"));
    const { stdout, stderr } = await ran([SCRIPT], ["--conf", path]);
    expect([JSON.parse(stdout).name, stderr]).toEqual(["é", expect.stringContaining("save it as UTF-8")]);
  });

  test.each([
    [["--nmae", "a"], "There is no option --nmae. Did you mean --name?"],
    [["-n", "many"], "--n must be a number, not 'many'"],
    [["-n"], "-n needs a value"],
    [["--conf", "missing.json"], 'Cannot read "missing.json": there is no such file'],
  ])("%j is wrong usage", async (words, message) => {
    expect((await ran([SCRIPT], words)).error).toBe(`UsageError: ${message}`);
  });

  test("--help lists the options and ends the script", async () => {
    const { status, stdout } = await ran(
      [`try { ${SCRIPT} } finally { console.log("went on") }`, "console.log(2)"],
      ["--help"],
    );
    expect(status).toBe("ok");
    expect(stdout).toMatch(
      /Does things\..*-n NUMBER +How many \(default: 1\).*--ransac.threshold NUMBER +In pixels.*Show this text\n$/s,
    );
  });
});
