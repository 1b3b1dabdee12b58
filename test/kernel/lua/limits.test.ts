import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { OutOfMemoryError, SandboxPool, TimeoutError } from "../../../kernel/index.ts";
import { folderWith } from "../../support/cli.ts";
import { session, sharedSession } from "../../support/sandbox.ts";

const shared = sharedSession({ language: "lua", memoryMb: 16 });

describe("the time limit", () => {
  const FOREVER = "function() while true do end end";
  const HUGE = "setmetatable({}, { __len = function() return 2 ^ 31 - 2 end, __index = type, __newindex = type })";
  test.each([
    "while true do end",
    "local function f() return f() end f()",
    "::again:: goto again",
    `pcall(${FOREVER})`,
    `xpcall(${FOREVER}, function() escaped = true end)`,
    `xpcall(error, ${FOREVER})`,
    `coroutine.resume(coroutine.create(${FOREVER}))`,
    `pcall(coroutine.wrap(function() pcall(coroutine.wrap(${FOREVER})) escaped = true end))`,
    `setmetatable({}, { __gc = ${FOREVER} }) collectgarbage()`,
    "local _ <close> = setmetatable({}, { __close = function() escaped = true end }) while true do end",
    `local co = coroutine.create(function() local _ <close> = setmetatable({}, { __close = ${FOREVER} }) coroutine.yield() end) coroutine.resume(co) coroutine.close(co)`,
    `pcall(Matrix.map, Matrix.zeros(1, 1), ${FOREVER})`,
    "pcall(function() while true do Matrix.random(200, 200):svd() end end)",
    ...["find", "match", "gsub"].map(
      (name) => `pcall(string.${name}, ("a"):rep(50), ("a*"):rep(50) .. "b", ${name === "gsub" ? '""' : 1})`,
    ),
    'pcall(("a"):rep(50):gmatch(("a*"):rep(50) .. "b"))',
    'pcall(string.find, ("a"):rep(2000000), ("a"):rep(1000000) .. "b", 1, true)',
    'pcall(string.find, ("("):rep(2000000), "%b()")',
    'while true do string.rep("", 2 ^ 30) end',
    "pcall(table.move, {}, 1, math.maxinteger - 1, 2)",
    `pcall(table.insert, ${HUGE}, 1, 1)`,
    `pcall(table.remove, ${HUGE}, 1)`,
    `pcall(table.sort, ${HUGE})`,
    'load(function() return " " end)',
    'local text = ("a"):rep(1000000) while true do local _ = text:upper() end',
  ])("stops %s, and keeps the variables", async (code) => {
    await shared.evaluate("kept, escaped = 1, false");
    await expect(shared.sandbox.evaluate(`${code}; escaped = true`, { timeoutMs: 40 })).rejects.toThrow(TimeoutError);
    expect(await shared.evaluate("kept, escaped")).toEqual([1, false]);
  });

  test("stops a wait for the host, which then does not go on", async () => {
    const globals = { never: () => new Promise(() => {}) };
    await expect(shared.sandbox.evaluate("never():await()", { globals, timeoutMs: 40 })).rejects.toThrow(TimeoutError);
    expect(await shared.evaluate("1")).toBe(1);
  });
});

describe("the memory limit", () => {
  test.each([
    "all = {} for i = 1, math.huge do all[i] = { i } end",
    "all = 'x' while true do all = all .. all end",
    "string.rep('x', 2 ^ 30)",
    "all = {} for i = 1, math.huge do all[i] = Matrix.zeros(300, 300) end",
    "Matrix.zeros(1100, 1000):toArray()",
    "all = {} for i = 1, math.huge do all[i] = coroutine.create(print) end",
  ])("stops %s, and a cell can then drop the data", async (code) => {
    await expect(shared.evaluate(code)).rejects.toThrow(OutOfMemoryError);
    expect(await shared.evaluate("all = nil; #('x'):rep(4000000)")).toBe(4_000_000);
  });

  test("does not count garbage", async () => {
    const code = `local kept = ('k'):rep(3000000)
      for i = 1, 10 do local _ = ('x'):rep(3000000) end
      for i = 1, 40 do local _ = Matrix.zeros(400, 400) end
      return #kept`;
    expect(await shared.evaluate(code)).toBe(3_000_000);
  });

  test("holds in a finalizer that host code sets off", async () => {
    const code = `local fits
      setmetatable({}, { __gc = function() fits = pcall(string.rep, "x", 10000000) end })
      while fits == nil do vec(1, 2) end
      return fits`;
    expect(await shared.evaluate(code)).toBe(false);
  });

  test("cannot be feigned", async () => {
    await expect(shared.evaluate("error('not enough memory', 0)")).rejects.not.toBeInstanceOf(OutOfMemoryError);
  });

  test("may be lower for one evaluation, and usage tells what is held", async () => {
    await expect(shared.sandbox.evaluate("#('x'):rep(5000000)", { memoryMb: 8 })).rejects.toThrow("8 MB");
    await shared.evaluate("held = { ('x'):rep(5000000), Matrix.zeros(500, 500) }");
    const { heapBytes, dataBytes } = await shared.sandbox.usage();
    expect(heapBytes / 5e6).toBeCloseTo(1, 0);
    expect(dataBytes / 2e6).toBeCloseTo(1, 0);
    await shared.evaluate("held = nil");
  });

  test.each([
    "local function f() return 1 + f() end f()",
    "local function f() return mat({{1}}):map(f) end f()",
    "local t = {} for i = 1, 5000 do t = { t } end return t",
  ])("turns %s into an error", async (code) => {
    await expect(shared.evaluate(code)).rejects.toThrow(/stack overflow|Out of memory|nested more than/);
    expect(await shared.evaluate("vec(1, 2).y")).toBe(2);
  });
});

describe("isolation", () => {
  test("there is no way to the system, to native code or to bytecode", async () => {
    expect(await shared.evaluate("{ os, io, debug, package, dofile, loadfile, string.dump }")).toEqual([]);
    expect((await shared.evaluate('load("\\27Lua", "x", "b")'))[1]).toContain("attempt to load a binary chunk");
    await expect(shared.evaluate("\x1bLua")).rejects.toThrow(SyntaxError);
    await expect(shared.evaluate("require('os')")).rejects.toThrow("The sandbox has no os");
  });

  test("the bindings survive a script that replaces the built-ins, and their metatables are out of its reach", async () => {
    const { evaluate } = await session({ language: "lua" });
    await expect(evaluate("setmetatable(Matrix, {})")).rejects.toThrow("protected metatable");
    await evaluate(
      "setmetatable(_G, { __index = error }); type, select, rawget, setmetatable, next, getmetatable = nil",
    );
    expect(await evaluate("(Matrix.identity(2) * 2):map(math.abs)[1][1], 1")).toEqual([2, 1]);
  });

  test("files need their grants, and modules come from beside the script, from memory or with a grant", async () => {
    const [home, other] = [folderWith({ "tools.lua": "return { two = 2 }" }), folderWith({ "secret.lua": "return 1" })];
    mkdirSync(join(home, "lib"));
    writeFileSync(join(home, "lib/init.lua"), "return require('tools').two + require('given.one')");
    writeFileSync(join(home, "main.lua"), "print(require('lib'), require('tools') == require('tools'))");
    symlinkSync(join(other, "secret.lua"), join(home, "link.lua"));
    const { sandbox, evaluate, printed } = await session({ language: "lua", files: { "given/one.lua": "return 1" } });
    expect(await sandbox.run([{ path: join(home, "main.lua") }])).toEqual({ status: "ok" });
    expect(printed.stdout).toBe("3\ttrue\n");
    await expect(evaluate("require('link')")).rejects.toThrow("there is no link.lua");
    await expect(evaluate("require('../secret')")).rejects.toThrow("require takes a name");
    await expect(evaluate(`readText([[${join(home, "tools.lua")}]])`)).rejects.toThrow("may not read");
    await expect(shared.evaluate("require('anything')")).rejects.toThrow("may not read");
    await expect(shared.evaluate(`writeText([[${join(home, "new")}]], "")`)).rejects.toThrow("may not write");
  });

  test("each evaluation in a pool starts from the set-up, with other random numbers", async () => {
    const setup = "count, v = 0, vec(1, 2); Mine = Matrix:extend(); mine = Mine.new({{1}}); mine.own = 1";
    const pool = await SandboxPool.create({ language: "lua", size: 1, setup });
    const code = `count, v.x, mine.own = count + 1, v.x + 1, mine.own + 1
      local was = string.mark; string.mark = vec(1, 2, 3):norm()
      return count, v.x, mine.own, was == nil, math.random(0)`;
    try {
      const first = await pool.evaluate(code);
      await expect(pool.evaluate("while true do end", { timeoutMs: 20 })).rejects.toThrow(TimeoutError);
      const second = await pool.evaluate(code);
      for (const result of [first, second]) expect(result.slice(0, 4)).toEqual([1, 2, 2, true]);
      expect(second[4]).not.toBe(first[4]);
    } finally {
      await pool.dispose();
    }
  });
});
