import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyDecoder } from "../../../cli/terminal/keys.ts";

const CASES = [
  ["\x7f", "backspace"],
  ["\b", "backspace"],
  ["\x1b[3~", "delete"],
  ["\r", "enter"],
  ["\r\n", "enter"],
  ["\x1b\r", "alt-enter"],
  ["\x1b[13;2u", "alt-enter"],
  ["\x01", "ctrl-a"],
  ["\x1f", "ctrl-_"],
  ["\x1b[D", "left"],
  ["\x1bOH", "home"],
  ["\x1b[4~", "end"],
  ["\x1b[1;5C", "ctrl-right"],
  ["\x1b[1;3D", "alt-left"],
  ["\x1b\x1b[D", "alt-left"],
  ["\x1bb", "alt-b"],
  ["\x1b\x7f", "alt-backspace"],
  ["\x1b[Z", "shift-tab"],
  ["\x1bOQ", "f2"],
  ["\x1b[[B", "f2"],
  ["\x1b[12;40R", "position"],
  ["\x1b[200~a\r\x1b[Ab\x03\x1b[201~", "paste"],
];

test.each(CASES)("%j is %s", (input, name) => {
  expect(new KeyDecoder().decode(input).map((key) => key.name)).toEqual([name]);
});

test("sequences that mean nothing here are not typed", () => {
  expect(new KeyDecoder().decode("\x1b[I\x1b[?1;2c\x1b[24~a")).toEqual([{ name: "text", text: "a" }]);
});

test("Escape, and a paste that never ends, come out when nothing follows", () => {
  const decoder = new KeyDecoder();
  expect(decoder.decode("\x1b")).toEqual([]);
  expect(decoder.flush()).toEqual([{ name: "escape", text: "" }]);
  expect(decoder.decode("\x1b[200~a\r\nb")).toEqual([]);
  expect(decoder.flush()).toEqual([{ name: "paste", text: "a\nb" }]);
});

test("it does not matter where reads split the input", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...CASES)), fc.integer({ min: 1, max: 7 }), (cases, size) => {
      const input = cases.map(([bytes]) => bytes).join("");
      const decoder = new KeyDecoder();
      const keys = (input.match(new RegExp(`[^]{1,${size}}`, "g")) ?? []).flatMap((chunk) => decoder.decode(chunk));
      expect(keys).toEqual(new KeyDecoder().decode(input));
      expect(keys.map((key) => key.name)).toEqual(cases.map(([, name]) => name));
    }),
    { seed: 1 },
  );
});
