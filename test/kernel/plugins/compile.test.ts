import { chmodSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { Caller, printDeclarations } from "../../../bindings/index.ts";
import { compilePlugin } from "../../../kernel/plugins/compile.ts";
import { loadPlugins } from "../../../kernel/plugins/load.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { typecheck } from "../../support/typecheck.ts";

let folder = "";
beforeEach(() => {
  folder = join(scratchFolder(), "with space");
  vi.stubEnv("XDG_CACHE_HOME", join(folder, "cache"));
});

/** Writes files as if a while ago, and gives their paths. */
function write(files) {
  return Object.entries(files).map(([name, text]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    utimesSync(path, 1, 1);
    return path;
  });
}

const load = async (...paths) => loadPlugins(await Promise.all(paths.map(compilePlugin)));

test("a JavaScript plugin has JSDoc's types, its packages, its own place and its default class", async () => {
  const [plugin] = write({
    "plugin.js": `
      import legacy from "legacy";
      import { basename } from "node:path";
      export { pad } from "modern";
      /** @param {number} a */
      export const addTwo = (a) => a + legacy.two();
      export const home = basename(import.meta.dirname);
      export default class Box { static empty() { return new Box() } size = 0 }`,
    "node_modules/legacy/index.js": "module.exports = { two: () => 2 }",
    "node_modules/modern/package.json": '{ "type": "module", "main": "main.js" }',
    "node_modules/modern/main.js": 'export const pad = (text) => " " + text',
    "node_modules/modern/main.d.ts": "export declare function pad(text: string): string",
  });
  const caller = new Caller(await load(plugin));
  expect([caller.call("addTwo", 1), caller.call("pad", "a"), caller.get("home")]).toEqual([3, " a", "with space"]);
  expect(caller.getMember(caller.call("Box.empty"), "size")).toBe(0);
  expect(() => caller.call("addTwo", "1")).toThrow("addTwo(a: number)");
});

test("two plugins keep their own types of one name", async () => {
  const paths = write({
    "a.ts": "interface Options { a: number }\nexport function first(options: Options) { return options.a }",
    "b.ts": "interface Options { b: number }\nexport function second(options: Options) { return options.b }",
  });
  const map = await load(...paths);
  const caller = new Caller(map);
  expect([caller.call("first", { a: 1 }), caller.call("second", { b: 2 })]).toEqual([1, 2]);
  expect(() => caller.call("second", { a: 1 })).toThrow(TypeError);
  expect(printDeclarations(map)).toContain("type Options2 = { b: number };");
});

test("plugins may take the names of the library's classes and types, but not of each other's classes", async () => {
  const [own, other, byHand] = write({
    "own.ts": `
      import { Circle as Round, type Rect as Box } from "gluepad/stdlib";
      export class Rect {}
      export class Circle extends Round { box(given: Box, mine: Rect): Round { return this } }`,
    "other.ts":
      'import type { Circle } from "gluepad/stdlib"; export const radiusOf = (circle: Circle) => circle.radius',
    "by-hand.ts": 'import { glue } from "gluepad/bindings"; export default glue.map({ Vector: glue.class(class {}) })',
  });
  const map = await load(own, other, byHand);
  const caller = new Caller(map);
  const [mine, theirs] = ["Circle", "library.Circle"].map((name) => caller.construct(name, [0, 0], 2));
  expect([mine, theirs].map((circle) => caller.call("radiusOf", circle))).toEqual([2, 2]);
  expect(caller.callMember(mine, "box", { x: 0, y: 0, width: 1, height: 1 }, caller.construct("Rect"))).toBe(mine);
  expect(caller.callMember(caller.call("vec", 1, 2), "dot", caller.call("vec", 3, 4))).toBe(11);
  const script =
    "const round: library.Circle = new Circle([0, 0], 1).box(Region.fromMask([[1]]).boundingBox, new Rect())";
  expect(typecheck({ "all.d.ts": printDeclarations(map), "use.ts": script })).toEqual({ "all.d.ts": [], "use.ts": [] });
  const [rival] = write({ "rival.ts": "export class Rect {}" });
  await expect(load(own, rival)).rejects.toThrow("the name Rect is taken");
});

test("the cache serves a plugin until a file of it changes, and only while it is sound and private", async () => {
  const [plugin] = write({ "plugin.ts": 'export { n } from "./n.ts"', "n.ts": "export const n = 1" });
  const cache = join(folder, "cache/gluepad/plugins");
  const mark = () => {
    const file = join(cache, readdirSync(cache)[0]);
    writeFileSync(file, readFileSync(file, "utf8").replace('"code":"', '"code":"/*cached*/'));
    return file;
  };
  const code = async () => (await compilePlugin(plugin)).code;
  await code();
  mark();
  expect(await code()).toContain("/*cached*/");

  write({ "n.ts": "export const n = 2" });
  expect(await code()).toContain("n = 2");

  writeFileSync(mark(), "{");
  expect(await code()).toContain("n = 2");

  mark();
  chmodSync(cache, 0o777);
  expect(await code()).not.toContain("/*cached*/");
});

test("operators that only scripts have are refused, each with its line and its method", async () => {
  const wrong = [
    ["A * 2", "* of Matrix; call its method mul"],
    ["1 - A", "- of Matrix; call its method subFrom"],
    ["-v", "- of Vector; call its method neg"],
    ["c += 1", "+ of Channel; call its method add"],
    ["v[0]", "[] of Vector; call its method get"],
    ["v[0] = 1", "[]= of Vector; call its method set"],
  ];
  const right = ['"A = " + A', "A === A && v", "v.get(0) * 2", "v.toArray()[0]", 'v["length"]', "new Cents() + 1"];
  const [plugin] = write({
    "plugin.ts": `import type { Channel, Matrix, Vector } from "gluepad/stdlib"; export function f(A: Matrix, v: Vector, c: Channel) {
      ${[...wrong.map(([code]) => code), ...right].join(";\n")} }
      class Cents { valueOf() { return 1 } /** @operator + */ add(other: number) { return this } }`,
  });
  const { message } = await load(plugin).catch((caught) => caught);
  expect(message.split("\n").slice(1)).toEqual(
    wrong.map(([, text], index) => `${plugin}:${index + 2}: only scripts have the operator ${text}`),
  );
});

describe("a plugin that cannot be used is named with the cause:", () => {
  test.each([
    ["plugin.ts", "\nexport function f( {", "plugin.ts:2:"],
    ["plugin.ts", 'export { x } from "absent"', 'Could not resolve "absent"'],
    ["plugin.ts", 'import { Matrx } from "gluepad/stdlib"; Matrx.zeros(1, 1)', 'for import "Matrx"'],
    ["plugin.cjs", "exports.f = () => 1", "it is a CommonJS module"],
    ["plugin.ts", "", "it exports nothing"],
    ["plugin.ts", "export default () => 1", "its default export is neither"],
    ["plugin.ts", 'throw new Error("boom"); export const a = 1', "boom"],
    ["plugin.ts", "export function f(key: symbol) {}", "plugin.ts:1: cannot bind f"],
    ["plugin.ts", "export function display() {}", "the name display is taken"],
    [
      "plugin.ts",
      'import { glue, t } from "gluepad/bindings"; class Lost {}; export default glue.map({ a: glue.value(t.instance(Lost), new Lost()) })',
      "the class Lost, which is not bound",
    ],
  ])("%s: %s", async (name, text, cause) => {
    const [plugin] = write({ [name]: text });
    const error = await load(plugin).catch((caught) => caught);
    expect(error.name).toBe("PluginError");
    expect(error.message).toContain(`Cannot use the plugin ${plugin}:`);
    expect(error.message).toContain(cause);
  });

  test("no file", async () => {
    await expect(load(join(folder, "absent.ts"))).rejects.toThrow("there is no such file");
    await expect(load(dirname(folder))).rejects.toThrow("it is not a file");
  });
});
