import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import * as dates from "date-fns";
import Decimal from "decimal.js";
import fc from "fast-check";
import { mat4 } from "gl-matrix";
import * as lodash from "lodash-es";
import * as statistics from "simple-statistics";
import { beforeAll, describe, expect, test } from "vitest";
import { gluepad } from "../../../support/cli.ts";
import { sharedSession } from "../../../support/sandbox.ts";

describe("real packages", () => {
  const shared = sharedSession({ packages: ["lodash-es", "date-fns", "decimal.js", "gl-matrix", "simple-statistics"] });
  const compute = `(xs) => [
    lodash.chunk(lodash.sortBy(xs), 2),
    dates.format(dates.addDays(new Date(2024, 0, 31), xs[0]), "EEEE, do MMMM yyyy"),
    xs.reduce((sum, x) => sum.plus(new Decimal(x).div(7)), new Decimal(0)).toString(),
    [...mat4.invert([], mat4.fromTranslation([], xs))],
    [statistics.median(xs), statistics.variance(xs)],
  ]`;

  test("give what they give in Node", async () => {
    await shared.evaluate(`
      import * as lodash from "lodash-es"; import * as dates from "date-fns"; import Decimal from "decimal.js";
      import { mat4 } from "gl-matrix"; import * as statistics from "simple-statistics";
      const compute = ${compute}`);
    const modules = { lodash, dates, Decimal, mat4, statistics };
    const inNode = new Function(...Object.keys(modules), `return ${compute}`)(...Object.values(modules));
    for (const xs of fc.sample(fc.array(fc.integer({ min: -999, max: 999 }), { minLength: 3 }), {
      seed: 1,
      numRuns: 20,
    })) {
      expect(await shared.sandbox.call("compute", xs)).toEqual(inNode(xs));
    }
  });

  test("have subpaths, take library values, and show the script's line in an error", async () => {
    const code = 'import maxBy from "lodash-es/maxBy"; maxBy([vec(1, 0), vec(3, 4)], (v) => v.norm()).toArray()';
    expect(await shared.evaluate(code)).toEqual([3, 4]);
    expect(await shared.shown('import { mean } from "simple-statistics"\nmean([])')).toMatch(
      /> 2 \| mean\(\[\]\)\n.*\n +at .*simple-statistics\/dist\//,
    );
  });
});

const SECRET = '"hidden"';
/** A package.json is given as an object, and a link as an array with its target. */
const TREE = {
  "secret.json": SECRET,
  "node_modules/private/index.js": `module.exports = ${SECRET}`,
  "node_modules/mapped/package.json": {
    name: "mapped",
    type: "module",
    exports: {
      ".": { require: "./main.cjs", import: "./main.js" },
      "./parts/*": "./src/*.js",
      "./parts/closed/*": null,
      "./data": "./data.json",
      "./only-node": { node: "./src/a.js" },
    },
    imports: { "#a": "./src/a.js", "#dep": { default: "@scope/dep" } },
    dependencies: { "@scope/dep": "2", plain: "1" },
  },
  "node_modules/mapped/main.js": `#!/usr/bin/env node
    import a from "#a"; import dep from "#dep"; import own from "mapped/parts/a"; import { named } from "plain";
    export default [a, dep, own, named, process.env.NODE_ENV];`,
  "node_modules/mapped/main.cjs": 'module.exports = "required"',
  "node_modules/mapped/src/a.js": 'export default "a"',
  "node_modules/mapped/src/closed/b.js": "",
  "node_modules/mapped/data.json": '\ufeff{ "k": [1] }',
  "node_modules/mapped/node_modules/@scope/dep/index.js": 'module.exports = "nested"',
  "node_modules/mapped/node_modules/development/index.js": `module.exports = ${SECRET}`,
  "node_modules/@scope/dep/index.js": 'module.exports = "hoisted"',
  "node_modules/plain/package.json": { main: "lib", dependencies: { mapped: "1", "@scope/dep": "1", modern: "1" } },
  "node_modules/plain/lib/index.js": `const process = { own: true }; exports.named = "named";
    exports.all = [require("./cycle-a").seen, require("../data"), require("mapped"), require("@scope/dep"), this === exports];
    exports.load = (name) => require(name);
    try { require("fs").absent.x } catch { exports.caught = true }
    return;`,
  "node_modules/plain/lib/cycle-a.js": 'exports.early = 1; exports.seen = require("./cycle-b"); exports.late = 2',
  "node_modules/plain/lib/cycle-b.js": 'module.exports = Object.keys(require("./cycle-a"))',
  "node_modules/plain/data.json": "[1]",
  "node_modules/plain/modern.js": 'const { two, default: one } = require("modern"); module.exports = [one, two]',
  "node_modules/plain/umd.js": `(function (root, make) {
    if (typeof define === "function") define(make); else if (typeof module === "object") module.exports = make(); else root.U = make();
  })(this, () => Object.fromEntries([["computed", 1]]))`,
  "node_modules/plain/native.js": 'require("node:fs")',
  "node_modules/plain/broken.js": "\nlet a = )",
  "node_modules/plain/throws.js": 'if (!globalThis.isMended) throw new Error("not yet"); exports.ok = true',
  "node_modules/plain/hangs.mjs": "while (!globalThis.isMended); export const ok = true",
  "node_modules/plain/loop.mjs": 'import "./loop.cjs"',
  "node_modules/plain/loop.cjs": 'require("./loop.mjs")',
  "node_modules/plain/ring-a.mjs": 'import "./ring-b.mjs"; import "node:path"',
  "node_modules/plain/ring-b.mjs": 'import "./ring-a.mjs"',
  "node_modules/plain/ring-c.mjs": 'import "./ring-d.mjs"; import "./broken.mjs"',
  "node_modules/plain/ring-d.mjs": 'import "./ring-c.mjs"',
  "node_modules/plain/broken.mjs": "export let = )",
  "node_modules/plain/throws.mjs": 'throw new Error("required")',
  "node_modules/plain/waits.mjs": "await 0",
  "node_modules/plain/notes.txt": SECRET,
  "node_modules/plain/leak.json": ["secret.json"],
  "node_modules/plain/leak/package.json": ["secret.json"],
  "node_modules/modern/index.js": "export default 1; export const two = 2",
  "node_modules/web/package.json": { browser: { "./node.js": "./web.js", crypto: false } },
  "node_modules/web/index.js": 'module.exports = [require("./node"), require("crypto")]',
  "node_modules/web/node.js": 'require("fs")',
  "node_modules/web/web.js": 'module.exports = "web"',
  "node_modules/linked": ["store/linked/node_modules/linked"],
  "store/linked/node_modules/linked/package.json": { dependencies: { sibling: "1" } },
  "store/linked/node_modules/linked/index.js": 'module.exports = require("sibling")',
  "store/linked/node_modules/sibling": ["store/sibling"],
  "store/sibling/index.js": 'module.exports = "sibling"',
  "node_modules/bad/package.json": "{ main: 1 }",
  "main.ts": 'import { named } from "plain"; import linked from "linked"; console.log(named, linked)',
  "src/main.ts": 'import { named } from "plain"; console.log(named)',
};

describe("made-up packages", () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "gluepad-")));
  for (const [name, content] of Object.entries(TREE)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    if (Array.isArray(content)) symlinkSync(join(root, content[0]), path);
    else writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
  }
  beforeAll(() => {
    const before = process.cwd();
    process.chdir(root);
    return () => {
      process.chdir(before);
      rmSync(root, { recursive: true });
    };
  });
  const shared = sharedSession({ packages: ["mapped", "plain", "web", "linked"] });

  test("are resolved and run as in Node", async () => {
    const names = [
      "mapped",
      "mapped/parts/a",
      "mapped/only-node",
      "plain",
      "plain/modern.js",
      "plain/umd.js",
      "linked",
    ];
    const code = `JSON.stringify(await Promise.all(${JSON.stringify(names)}.map(async (name) => (await import(name)).default)))`;
    const flags = ["--no-warnings", "--input-type=module", "-e", `console.log(${code})`];
    const inNode = execFileSync(process.execPath, flags, { cwd: root, env: { NODE_ENV: "production" } });
    expect(JSON.parse(await shared.evaluate(code))).toEqual(JSON.parse(String(inNode)));
    expect(shared.printed.stderr).toBe("");
  });

  test.each([
    ['import { computed } from "plain/umd"; computed', 1],
    ['import data from "mapped/data"; data', { k: [1] }],
    ['import web from "web"; web', ["web", {}]],
    ['import sibling from "sibling"; sibling', "sibling"],
    ['import plain, { load } from "plain"; load("plain") === plain', true],
    ["[typeof process, typeof require]", ["undefined", "undefined"]],
  ])("%s", async (code, value) => expect(await shared.evaluate(code)).toEqual(value));

  test.each([
    ['import "mapped/parts/closed/b"', 'does not export "./parts/closed/b"'],
    ['import "mapped/main.js"', 'does not export "./main.js"'],
    ['import "plain/absent"', "the package plain has no such"],
    ['import "plain/native"', `"node:fs" in plain/native.js: it is one of Node's own modules`],
    ['import "plain/broken"', "at plain/broken.js:2"],
    ['load("../loop.mjs")', "an ES module, in a cycle"],
    ['load("../waits.mjs")', "it has to be waited for"],
    ['import { absent } from "plain"', 'has no export named "absent"'],
    ['import "private"', 'only mapped, plain, web, linked. The option packages: ["private"] would allow it'],
  ])("%s is explained", async (code, message) => {
    const shown = await shared.shown(`import { load } from "plain"; ${code}`);
    expect(shown).toContain(message);
    expect(shown).not.toContain(root);
  });

  test.each([
    "private",
    "development",
    "plain/../private",
    "plain/../../secret.json",
    "plain/leak.json",
    "plain/leak",
    "plain/notes.txt",
    "../../../secret.json",
    "../../private/index.js",
    "../../mapped/node_modules/development",
    "ROOT/secret.json",
  ])("the grant reaches no further than what they depend on: %s", async (written) => {
    const name = JSON.stringify(written.replace("ROOT", root));
    for (const code of [`await import(${name})`, `(await import("plain")).load(${name})`, `readText(${name})`]) {
      const shown = await shared.shown(code);
      expect(shown).toMatch(/^(Permission|Type)?Error: /);
      expect(shown).not.toContain("hidden");
    }
  });

  test("a failure in a cycle of modules, or in a required one, is the same each time, and costs nothing else", async () => {
    const code = `const { load } = await import("plain"), names = [];
      for (const end of "ababcdcd") {
        await import("plain/ring-" + end + ".mjs").catch((error) => names.push(error.name));
        try { load("../ring-" + end + ".mjs") } catch (error) { names.push(error.name) }
      }
      try { load("../throws.mjs") } catch (error) { names.push(error.message) }
      names`;
    const names = [...Array(8).fill("TypeError"), ...Array(8).fill("SyntaxError"), "required"];
    expect([await shared.evaluate(code), shared.printed.stderr]).toEqual([names, ""]);
  });

  test("one that failed or was stopped can be imported again", async () => {
    await expect(shared.evaluate('import "plain/throws"')).rejects.toThrow("not yet");
    expect((await shared.interrupted('await import("plain/hangs.mjs")')).status).toBe("interrupted");
    const code =
      'globalThis.isMended = true; [(await import("plain/throws")).ok, (await import("plain/hangs.mjs")).ok]';
    expect(await shared.evaluate(code)).toEqual([true, true]);
  });

  test.each([
    [["run", "main.ts"], "", "named sibling"],
    [["run", "src/main.ts"], "", "--allow-read=node_modules would allow it"],
    [["run", "--allow-read=node_modules", "src/main.ts"], "", "named"],
    [
      ["run", "--allow-read=node_modules", "-e", 'import "linked"'],
      "",
      "--allow-read=node_modules/linked would allow it",
    ],
    [
      [],
      'import { two } from "modern"; two * 21\nimport "bad"\nimport "absent"',
      /42.*"bad\/package.json" is not JSON.*npm install absent/s,
    ],
  ])("gluepad %j imports from a node_modules that it may read", async (args, input, expected) => {
    const { stdout, stderr } = await gluepad(args, { cwd: root, input });
    expect(stdout + stderr).toMatch(expected);
  });
});
