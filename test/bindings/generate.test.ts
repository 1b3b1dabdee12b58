import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { describeModule } from "../../bindings/generate/describe-module.ts";
import { findTopics } from "../../bindings/help/topics.ts";
import { Caller, describe as describeFile, link, printDeclarations } from "../../bindings/index.ts";
import { helpOn, noHelpMessage } from "../../kernel/library/help.ts";
import * as shapes from "../fixtures/bindings/shapes.ts";
import { scratchFolder } from "../support/scratch.ts";
import { typecheck } from "../support/typecheck.ts";

const description = await describeFile("test/fixtures/bindings/shapes.ts");
const map = link(description, shapes);
const declarations = printDeclarations(map);
const entry = (path) => findTopics(map, path)[0]?.subject;

describe("a generated map", () => {
  test("is described by JSON alone", () => {
    expect(JSON.parse(JSON.stringify(description))).toEqual(description);
  });

  test.each(["hidden", "Tagged", "Shape.secret", "Shape.shared", "Shape.cache"])("leaves out %s", (path) => {
    expect(entry(path)).toBeUndefined();
  });

  test("has the class tree, with the members of bases that are not exported", () => {
    expect(entry("Disc").base).toBe(entry("Circle"));
    expect(entry("Disc.double")).toBe(entry("Shape.double"));
    expect(entry("Shape").members.entries.has("tag")).toBe(true);
    expect(entry("Square.mixed").kind).toBe("function");
  });

  test("takes operators from tags, and keeps the tags out of the text", () => {
    expect(entry("Circle").operators).toEqual({ "*": "scale", "reflected *": "scale" });
    expect(entry("Circle.scale").signatures.map(({ doc }) => doc)).toEqual(["Scales.", "Scales by another's radius."]);
  });

  test("gives an override the text of what it overrides", () => {
    expect(entry("Disc.area").signatures[0].doc).toMatch(/^The area\./);
  });

  test("is used by name with no interpreter", () => {
    const caller = new Caller(map);
    const circle = caller.construct("Circle", 2);
    expect(circle).toBeInstanceOf(shapes.Circle);
    expect(caller.getMember(circle, "diameter")).toBe(4);
    expect(caller.callMember(caller.construct("Disc", 1), "double")).toBe(-2);
    expect(caller.call("Disc.of", 6)).toEqual(expect.objectContaining({ radius: 3, constructor: shapes.Disc }));
    expect(caller.call("geo.total", [caller.construct("geo.Line", 2), new shapes.geo.Line(3)])).toBe(5);
    expect(caller.get("Up.Bottom")).toBe("bottom");
    expect(() => caller.call("half", "1")).toThrow(/half\(value: number\): number/);
    expect(() => caller.call("hlaf", 1)).toThrow(/Did you mean "half"/);
    for (const name of ["Shape", "Handle", "SubHandle", "Singleton"]) {
      expect(() => caller.construct(name)).toThrow(`${name} cannot be constructed`);
    }
  });

  test("checks a type that contains itself, at every depth", () => {
    const walk = (tree) => new Caller(map).call("walk", tree, () => {});
    expect(walk({ value: 1, children: [{ value: 2, children: [] }] })).toEqual(new Map());
    expect(() => walk({ value: 1, children: [{ value: 2, children: 3 }] })).toThrow(/children\[0\]\.children/);
  });

  test("cannot be linked to a module that lacks a name", () => {
    expect(() => link(description, { ...shapes, half: undefined })).toThrow(/half is described/);
  });
});

describe("the generator refuses, by name and line,", () => {
  let message = "";
  beforeAll(() => {
    try {
      describeModule("test/fixtures/bindings/unbindable.ts");
    } catch (error) {
      message = error.message;
    }
  });

  test.each([
    ":2: cannot bind leak: in its result, the class Private is not exported",
    ":5: cannot bind keyed: in parameter key, symbols",
    ":7: cannot bind Matcher.match: in parameter options, a value of type WeakSet",
    ':9: cannot bind Matcher.and: "&&" is not an operator',
    ":11: cannot bind Matcher.add: only an instance method",
    ":13: cannot bind undeclared: in parameter value, the type Missing is not declared",
    ":14: cannot bind spread: in parameter pair, a rest parameter must be an array",
    ":15: cannot bind mixed: in parameter job,",
    "cannot bind absent: it was not found in the module that it comes from",
    ":20: cannot bind Table.column: the operator [] passes a number",
    ":22: cannot bind Table.negate: the operator - passes one argument",
  ])("%s", (line) => {
    expect(message).toContain(line);
  });

  test("and nothing else", () => {
    expect(message.match(/cannot bind/g)).toHaveLength(11);
  });

  test("a syntax error", () => {
    const file = join(scratchFolder(), "broken.ts");
    writeFileSync(file, "\nexport function f( {");
    expect(() => describeModule(file)).toThrow(/broken\.ts:2: /);
  });
});

describe("declarations under tsc --strict", () => {
  const right = `
    const circle = new Circle(1, { x: 0, y: 0 }).scale(2).scale(Circle.UNIT).tag("a");
    circle.diameter = circle.double() + geo.total([new geo.Line(geo.EPSILON)]) + counter.next();
    circle.onChange = (radius) => radius.toFixed();
    draw(circle, null, { corner: "cut" }, "round", circle);
    const disc: Disc = new Coins([new Disc(1)])[0];
    for (const coin of new Bag([disc])) coin.radius++;
    const picked: number = pick({ a: 1, b: "" }, "a");
    const sets: Map<string, Set<number>> = walk({ value: picked }, (value) => value.toFixed());
    (await load([1], { a: "b" })).getTime();
    [...make(Disc, [1], Up.Top)].map((shape) => shape.area());
    class Dot extends Shape { area() { return 0 } }
    const error: Error = new VeryFlatError("flat");`;
  const wrong = [
    "new Circle()",
    'new Circle("1")',
    "new Shape()",
    "new Handle()",
    "Circle.UNIT.round = false",
    "Circle.UNIT.center = [1, 1]",
    'draw(Circle.UNIT, null, { corner: "blunt" })',
    'draw(Circle.UNIT, null, { colour: "red" })',
    "new Coins([])[0] = new Disc(1)",
    "const text: string = new Coins([])[0].radius",
    'pick({ a: 1 }, "b")',
    "hidden()",
  ];
  const errors = typecheck({
    "shapes.d.ts": declarations,
    "right.ts": right,
    ...Object.fromEntries(wrong.map((code, index) => [`wrong${index}.ts`, code])),
  });

  test("compile, and accept a right script", () => {
    expect([...errors["shapes.d.ts"], ...errors["right.ts"]]).toEqual([]);
  });

  test.each(wrong.map((code, index) => [code, index]))("refuse %s", (_code, index) => {
    expect(errors[`wrong${index}.ts`]).toHaveLength(1);
  });

  test("have parameter names and comments", () => {
    expect(declarations).toContain("/** Half of it. */\ndeclare function half(value: number): number;");
    expect(declarations).toContain("/** Half the diameter. */\n  radius: number;");
  });
});

describe("help", () => {
  const text = (name) => helpOn(map, name)?.["text/plain"];

  test("on a class lists inherited members and operators", () => {
    expect(text("Disc")).toMatch(/^class Disc extends Circle/);
    expect(text("Disc")).toMatch(/Inherited from Circle:.*scale\(other: Circle\).*Inherited from Shape:.*double\(\)/s);
    expect(text("Disc")).toContain("`a < x` (smallerThan)");
  });

  test("on a method keeps the layout of its example", () => {
    expect(text("Circle.area")).toContain("Example:\n  if (true) {\n    new Circle(1).area()\n  }");
  });

  test("on a function explains its options and types", () => {
    expect(text("draw")).toMatch(/color\?: string +A CSS colour\..*Corner = "sharp" \| "round" \| "cut"/s);
  });

  test("without a name is a tree", () => {
    expect(text(undefined)).toMatch(/\n {2}Shape .*\n {4}Circle .*\n {6}Disc\n/);
    expect(text(undefined)).toMatch(/\n {2}geo +Plane geometry\.\n {4}EPSILON/);
  });

  test("finds the one member of a name, and offers a choice of several", () => {
    expect(text("smallerThan")).toMatch(/^Shape\.smallerThan\(/);
    expect(text("area")).toBeUndefined();
    expect(noHelpMessage(map, "area")).toContain("Did you mean Shape.area, Circle.area or Disc.area?");
    expect(noHelpMessage(map, "Disc.dubble")).toContain("Did you mean Disc.double?");
  });

  test.each(["", ".", "Circle.", "__proto__", "Circle.constructor", "half.half"])("has nothing on %j", (name) => {
    expect(text(name)).toBeUndefined();
  });
});

test("a generic base that is not exported takes each class's own types, and `never` takes a way to call away", () => {
  const file = join(scratchFolder(), "ranks.ts");
  writeFileSync(
    file,
    `export type Row = number[];
    class Shared<Like, Axis> {
      add(other: Like | number, axis?: Axis): void {}
      sum(): number;
      sum(axis: Axis): Row;
      sum(axis?: Axis): number | Row { return 0; }
    }
    export class Line extends Shared<Row, never> {}
    export class Plane extends Shared<Row[] | Row, string> {}`,
  );
  const module = { Line: class {}, Plane: class {} };
  const [line, plane] = printDeclarations(link(describeModule(file).description, module)).split("class Plane");
  expect(line).toContain("add(other: Row | number): void;");
  expect(line).not.toContain("sum(axis");
  expect(plane).toContain("add(other: Row[] | Row | number, axis?: string): void;");
  expect(plane).toContain("sum(axis: string): Row;");
});
