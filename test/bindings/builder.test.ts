import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Caller, glue, printDeclarations, t } from "../../bindings/index.ts";
import { helpOn } from "../../kernel/library/help.ts";
import { typecheck } from "../support/typecheck.ts";

class Animal {
  legs = 4;
}
class Bird extends Animal {}

const zoo = glue.map({
  // The subclass comes first, and neither has its host's name.
  Flyer: glue.class(Bird, {
    construct: { create: () => new Bird() },
    extends: (name) => (name.startsWith("say") ? glue.value(t.string, name.slice(3)) : undefined),
  }),
  kinds: glue.map({
    Beast: glue.class(Animal, {
      members: {
        legs: glue.property(t.number, { get: (self) => self.legs }),
        leg: glue.method({ parameters: [["index", t.number]], returns: t.string }, (_self, index) => `leg ${index}`),
      },
      operators: { "[]": "leg" },
    }),
  }),
  Size: glue.enum({ Small: 0, Large: 1, 0: "Small", 1: "Large" }),
  count: glue.function(
    { parameters: [["animals", t.rest(t.instance(Animal))]], returns: t.number },
    (...all) => all.length,
  ),
  odd: glue.map({ delete: glue.value(t.number, 1), "two words": glue.function({}, () => {}) }),
});

describe("a hand-written map", () => {
  const caller = new Caller(zoo);

  test("joins classes as their hosts are joined, and asks a resolver last", () => {
    const bird = caller.construct("Flyer");
    expect(caller.getMember(bird, "legs")).toBe(4);
    expect(caller.getMember(bird, "sayHello")).toBe("Hello");
    expect(() => caller.getMember(bird, "wings")).toThrow(ReferenceError);
    expect(caller.call("count", bird, new Animal())).toBe(2);
    expect(() => caller.call("count", {})).toThrow("count(...animals: kinds.Beast[]): number");
  });

  test("has an enum's names without its reverse entries", () => {
    expect([...caller.find("Size").entries.keys()]).toEqual(["Small", "Large"]);
  });

  test("finds missing names in the map that it extends", () => {
    expect(new Caller(glue.map({}, { extends: zoo })).get("Size.Large")).toBe(1);
  });

  test("has declarations that compile", () => {
    const script =
      'const bird = new Flyer(); bird[0].length + bird.sayHi.length + count(bird) + odd.delete; odd["two words"]()';
    expect(typecheck({ "zoo.d.ts": printDeclarations(zoo), "use.ts": script })).toEqual({
      "zoo.d.ts": [],
      "use.ts": [],
    });
  });

  const nothing = () => {};
  const taking = (...parameters) => glue.function({ parameters }, nothing);
  test.each([
    [() => glue.map({ one: 1 }), "one is not an entry"],
    [() => glue.map({}, { extends: glue.class(Animal) }), "extends takes a map or a function"],
    [() => glue.map({}, { extends: null }), "extends takes a map or a function"],
    [() => glue.function({}), "needs a function"],
    [() => glue.function({ returns: "number" }, nothing), "needs a type"],
    [() => glue.value(3), "needs a type"],
    [() => glue.property(t.number, {}), "needs a get function"],
    [() => t.array(Number), "needs a type"],
    [() => t.object({ a: String }), "needs a type"],
    [() => t.instance(undefined), "needs a class"],
    [() => glue.class({}), "needs the class"],
    [() => glue.class(Animal, { operators: { "+": "add" } }), "Animal.add cannot be the operator +"],
    [
      () => glue.class(Animal, { members: { f: glue.method({}, nothing) }, operators: { "==": "f" } }),
      "not an operator",
    ],
    [() => taking(["a b", t.number]), "cannot be called"],
    [() => taking(["a"]), "needs a type"],
    [() => taking(["a", t.number], ["a", t.number]), "Two parameters"],
    [() => taking(["a", t.optional(t.number)], ["b", t.number]), "follows an optional one"],
    [() => taking(["a", t.rest(t.number)], ["b", t.number]), "follows a rest parameter"],
  ])("refuses mistake %#", (make, message) => {
    expect(make).toThrow(message);
  });
});

test("the compiler checks a hand-written map's functions against their descriptors", () => {
  const use = readFileSync("test/fixtures/bindings/typed-builder.ts", "utf8").replaceAll("../../../", "../../");
  expect(typecheck({ "use.ts": use }, { lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"] })).toEqual({
    "use.ts": [],
  });
});

test("text stays text in declarations and help", () => {
  const pieces = [
    "*/",
    "\n",
    "\r",
    "\u2028",
    "\u001b[2J",
    '"',
    "\\",
    "`",
    "```",
    "<script>",
    "@example",
    "let x;",
    " ",
  ];
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(...pieces), minLength: 1 }), { seed: 1, numRuns: 60 });
  const entries = texts.map((text, index) => [
    `f${index}`,
    glue.function({ parameters: [["a", t.object({ [text]: t.literal(text) })]], doc: text }, () => {}),
  ]);
  const map = glue.map(Object.fromEntries(entries));
  const declarations = printDeclarations(map);
  const calls = texts.map((text, index) => `f${index}({ ${JSON.stringify(text)}: ${JSON.stringify(text)} });`);
  const errors = typecheck({ "odd.d.ts": declarations, "calls.ts": calls.join("\n"), "leak.ts": "x" });
  expect(errors).toEqual({ "odd.d.ts": [], "calls.ts": [], "leak.ts": [expect.stringContaining("TS2304")] });
  const shown = entries.map(([name]) => helpOn(map, name)["text/plain"]);
  expect([declarations, ...shown].join("")).not.toMatch(/(?!\n)\p{Cc}/u);
  const markdown = helpOn(glue.map({ x: glue.value(t.number, 1, "<b>[a](b) `<i>`") }), "x")["text/markdown"];
  expect(markdown).toContain("\\<b\\>\\[a\\](b) `<i>`");
});
