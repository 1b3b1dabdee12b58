import { describe, expect, test } from "vitest";
import { isClosed, optionPlaces } from "../bindings/glue/option-places.ts";
import * as built from "../dist/stdlib.js";
import { describe as describeBuiltins } from "../kernel/generated/builtins.ts";
import { describe as describeLibrary } from "../kernel/generated/library.ts";
import { Sandbox } from "../kernel/index.ts";
import { session, sharedSession } from "./support/sandbox.ts";

const LIBRARY = optionPlaces(describeLibrary());

/** A call of each function with a misspelt option in each place. The check comes before any use of the rest. */
function misspeltCalls(places) {
  return Object.entries(places).flatMap(([label, list]) =>
    list.map(({ index, names }) => {
      const args = `[${"0, ".repeat(index)}{ ${names[0]}zz: 1 }]`;
      const [owner, member] = label.replace("new ", "").split(".");
      const callee = member ? `(${owner}.prototype.${member} ?? ${owner}.${member})` : owner;
      // A mask hands its options on to its channel.
      const self = owner === "Mask" ? "mat([[1]]).gt(0)" : "undefined";
      const call = label.startsWith("new ") ? `new ${owner}(...${args})` : `${callee}.apply(${self}, ${args})`;
      // A generator starts at its first step.
      return [`${call}.next()`, new RegExp(`has no option "${names[0]}zz"\\. (Did you mean|The options are)`)];
    }),
  );
}

test("every function of gluepad/stdlib refuses an unknown option in plain Node", () => {
  expect(Object.keys(LIBRARY)).toEqual(expect.arrayContaining(["plot", "Matrix.sum", "new Kernel1D", "Image.resize"]));
  for (const [call, message] of misspeltCalls(LIBRARY)) {
    expect.soft(() => new Function("library", `with (library) ${call}`)(built), call).toThrow(message);
  }
  expect(() => built.Matrix.identity(2).rank({ tolerence: 1 })).toThrow(
    'Matrix.rank has no option "tolerence". Did you mean "tolerance"?',
  );
});

test("no options lie inside other options, where plain Node would not check them", () => {
  const { entries, types } = describeLibrary();
  const aliases = new Map(types);
  const objectsIn = (type) => {
    if (type?.kind === "named") return objectsIn(aliases.get(type.name)?.type);
    if (type?.kind === "object") return [type];
    return (type?.options ?? (type?.element ? [type.element] : [])).flatMap(objectsIn);
  };
  const inner = entries
    .flatMap((entry) => [entry, ...(entry.members ?? []), ...(entry.statics ?? [])])
    .flatMap((one) => one.signatures ?? one.construct ?? [])
    .flatMap(({ parameters }) => parameters.flatMap(({ type }) => objectsIn(type)))
    .flatMap(({ fields }) => fields.flatMap(({ type }) => objectsIn(type)));
  // These are data with required fields, such as a region, which may carry more in scripts too.
  expect(inner.length).toBeGreaterThan(0);
  expect(inner.filter(({ fields }) => isClosed(fields, false))).toEqual([]);
});

describe("in a script", () => {
  const shared = sharedSession();

  test.each([
    ...misspeltCalls(optionPlaces(describeBuiltins())),
    ["console.dir(1, { dept: 1 })", 'Did you mean "depth"?'],
    ["args({ n: { default: 1, hlep: '' } })", 'Did you mean "help"?'],
    ["Matrix.identity(2).rank({ tolerence: 1 })", 'Did you mean "tolerance"?'],
    ["new LkTracker().clone({ maxIteration: 1 })", 'Did you mean "maxIterations"?'],
  ])("%s is refused", async (code, message) => {
    await expect(shared.evaluate(code)).rejects.toThrow(message);
  });
});

describe("Sandbox", () => {
  const CALLS = {
    evaluate: (sandbox, code, options) => sandbox.evaluate(code, options).catch((error) => ({ error })),
    execute: (sandbox, code, options) => sandbox.execute(code, options),
    run: (sandbox, code, options) => sandbox.run([{ code }], options),
  };

  test("refuses an unknown option in every method", async () => {
    const { sandbox } = await session();
    for (const [call, message] of [
      [() => Sandbox.create({ timeout: 1 }), 'Did you mean "timeoutMs"?'],
      [() => Sandbox.create({ display: { colums: 1 } }), 'Did you mean "columns"?'],
      [() => sandbox.evaluate("1", { timeout: 1 }), 'Sandbox.evaluate has no option "timeout". Did you mean'],
      [() => sandbox.evaluate("1", { allowRead: [] }), "The options are signal, timeoutMs, "],
      [() => sandbox.evaluate("1", 100), "as an object, not number"],
      [() => sandbox.evaluate("1", AbortSignal.abort()), "as { signal }"],
      [() => sandbox.evaluate("1", { timeoutMs: NaN }), "positive number"],
      [() => sandbox.execute("1", { cuont: 1 }), 'Did you mean "count"?'],
      [() => sandbox.executeFile("a.ts", { cuont: 1 }), 'Did you mean "count"?'],
      [() => sandbox.run([], { argv: [] }), 'Did you mean "args"?'],
      [() => sandbox.run([{ paht: "a.ts" }]), 'Did you mean "path"?'],
      [async () => sandbox.setDisplay({ row: 1 }), 'Did you mean "rows"?'],
    ]) {
      await expect(call(), String(call)).rejects.toThrow(message);
    }
    expect(await sandbox.evaluate("1", new AbortController())).toBe(1);
  });

  test.each(Object.keys(CALLS))("%s keeps its own time limit, for that call alone", async (method) => {
    const { sandbox } = await session({ timeoutMs: Infinity });
    const { error } = await CALLS[method](sandbox, "for (;;);", { timeoutMs: 100 });
    expect([error.name, error.message]).toEqual(["TimeoutError", "The script timed out after 0.1 s"]);
    expect(await sandbox.evaluate("await new Promise((done) => setTimeout(done, 200, 7))")).toBe(7);
  });
});
