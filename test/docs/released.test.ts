// What release 0.1.0 offered must stay. If a test here fails, mend the product: the fixtures never change.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseCommandLine } from "../../cli/arguments/parse.ts";
import { scriptDeclarations } from "../../kernel/library/declarations.ts";
import { libraryMap } from "../../kernel/library/map.ts";
import { typeUsageOf, usageOf } from "../support/api-usage.ts";
import { typecheck } from "../support/typecheck.ts";

const released = (name) => readFileSync(new URL(`../fixtures/released/${name}.d.ts`, import.meta.url), "utf8");
const namesIn = (text, pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))];

describe("the globals of scripts", () => {
  const globals = released("globals");
  const today = scriptDeclarations(libraryMap());
  // Files that were refused may have new formats. Whatever took a format must then take those too.
  const formats = /^type ImageFileFormat = .*(?=;)/m;
  const withNewFormats = globals.replace(formats, '$& | "gif" | "webp"');
  const uses = { "calls.ts": usageOf(withNewFormats), "types.ts": typeUsageOf(globals) };
  const breaks = (declarations) => Object.values(typecheck({ "gluepad.d.ts": declarations, ...uses })).flat();

  test("accept every use that was released", () => {
    expect(breaks(today)).toEqual([]);
  });

  test("would not pass without a function, with another result, a lost option or field, or a narrower argument", () => {
    const damaged = withNewFormats
      .replace("function btoa(", "function toBase64(")
      .replace("function now(): number", "function now(): bigint")
      .replace("fatal?: boolean; ignoreBOM?: boolean", "fatal?: boolean")
      .replace("  extendedArcs: Vector2[][];", "")
      .replace("function prompt(message?: string)", "function prompt(message: string)");
    const found = breaks(damaged).join("\n");
    for (const name of ["btoa", "performance.now", "ignoreBOM", "extendedArcs", "prompt"])
      expect(found).toContain(name);
  });

  test("that came from the library are exported by gluepad/stdlib", async () => {
    const library = globals.slice(0, globals.indexOf("declare function help("));
    const names = namesIn(library, /^(?:declare (?:abstract )?(?:class|function)|declare var) (\w+)/gm);
    const exported = Object.keys(await import("../../dist/stdlib.js"));
    expect(names.length).toBeGreaterThan(70);
    expect(names.filter((name) => !exported.includes(name))).toEqual([]);
  });
});

describe.each([
  ["gluepad", "kernel/index", "index"],
  ["bindings", "bindings/index", "bindings"],
])("the module %s", (fixture, types, bundle) => {
  const declarations = released(fixture);
  const values = namesIn(declarations, /^export declare (?:class|function|namespace) (\w+)/gm);

  test("exports what it did", async () => {
    expect(Object.keys(await import(`../../dist/${bundle}.js`))).toEqual(expect.arrayContaining(values));
  });

  test("accepts every use that was released", () => {
    const imports = (names) => `import { ${names} } from "../../dist/types/${types}.js";\n`;
    const files = {
      "calls.ts": imports(values) + usageOf(declarations),
      "types.ts": imports(namesIn(declarations, /^export (?:type|interface) (\w+)/gm)) + typeUsageOf(declarations),
    };
    expect(Object.values(typecheck(files, { lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] })).flat()).toEqual([]);
  });
});

const LIMITS = "--allow-read --allow-read=a,b --allow-write --allow-write=c --memory 64 --timeout=2 --plugin p.ts";
const LIMITS_READ = "allow-read allow-read=a,b allow-write allow-write=c memory=64 timeout=2 plugin=p.ts";

test.each([
  [`-i a --interactive b ${LIMITS}`, `repl interactive=a interactive=b ${LIMITS_READ}`],
  ["repl -h --help -v --version", "repl help help version version"],
  [`run a.ts -e 1 --eval 2 ${LIMITS} -- -n 3`, `run operand=a.ts eval=1 eval=2 ${LIMITS_READ} -n 3`],
  [`kernel ${LIMITS} c.json`, `kernel ${LIMITS_READ} operand=c.json`],
  [`install --user --sys-prefix --prefix d ${LIMITS}`, `install user sys-prefix prefix=d ${LIMITS_READ}`],
  ["types -o a --out b --plugin p.ts", "types out=a out=b plugin=p.ts"],
  ["doc svd --plugin p.ts", "doc operand=svd plugin=p.ts"],
])("gluepad %s means what it did", (line, meaning) => {
  const { command, given, passedOn } = parseCommandLine(line.split(" "), () => false);
  const flags = given.map(({ name, value }) => (value === undefined ? name : `${name}=${value}`));
  expect([command, ...flags, ...passedOn].join(" ")).toBe(meaning);
});
