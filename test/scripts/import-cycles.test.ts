import { expect, test } from "vitest";
import { betweenFolders, cyclesOf } from "../../scripts/imports/cycles.ts";

const edges = (...pairs) => pairs.map((pair) => pair.split(" "));

test("a cycle holds all that reach each other, and nothing that only leads in or out", () => {
  expect(cyclesOf(edges("in a", "a b", "b c", "c a", "c out", "x y", "y x"))).toEqual([
    ["a", "b", "c"],
    ["x", "y"],
  ]);
});

test.each([
  ["through different files", ["s/a/1.ts s/b/1.ts", "s/b/deep/2.ts s/a/2.ts"], [["s/a", "s/b"]]],
  ["with their parent", ["s/index.ts s/a/1.ts", "s/a/2.ts s/shared.ts"], [["s/*", "s/a"]]],
  ["not by the files of one folder", ["s/a/1.ts s/a/2.ts", "s/a/2.ts s/a/1.ts"], []],
])("folders form cycles %s", (_name, imports, expected) => {
  expect(cyclesOf(edges(...imports).map(betweenFolders))).toEqual(expected);
});
