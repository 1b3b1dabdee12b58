import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { literal, PERMISSION_MARK, sanitize } from "../../../cli/terminal/sanitize.ts";

test.each([
  ["a window title", "\x1b]0;owned\x07", "\\x1b]0;owned\\x07"],
  ["a clipboard write", "\x1b]52;c;aGk=\x1b\\", "\\x1b]52;c;aGk=\\x1b\\"],
  ["cursor movement", "a\x1b[2A\rb\b", "a\\x1b[2A\\x0db\\x08"],
  ["an eight-bit sequence", "\x9b2J", "\\x9b2J"],
  ["a private mode that ends in m", "\x1b[>4;2m", "\\x1b[>4;2m"],
  ["reordered text", "a\u202eb", "a\\u202eb"],
  ["the mark of a permission question", PERMISSION_MARK, "\\u25c8"],
])("spells out %s", (_, text, shown) => {
  expect(sanitize(text)).toBe(shown);
});

test("keeps ordinary text", () => {
  expect(sanitize("a\tb\r\n한 👩‍👩‍👧 ⣿▀\n")).toBe("a\tb\n한 👩‍👩‍👧 ⣿▀\n");
});

test("keeps colours, and ends them with the text", () => {
  expect(sanitize("\x1b[1;38;2;8;7;5;48;5;8mx\n")).toBe("\x1b[1;38;2;8;7;5;48;5;8mx\x1b[0m\n");
  expect(sanitize("\x1b[31mx", { color: false })).toBe("x");
});

test.each(["8", "08", "5", "7", "31;8", "38;5;1;8", "38;8", "11"])("drops the style %s", (codes) => {
  expect(sanitize(`\x1b[${codes}mx`)).toBe("x");
});

test("a literal stays on one line", () => {
  expect(literal("a\n\x1b[31mb")).toBe("a\\x0a\\x1b[31mb");
});

test("no way of splitting text lets a control through", () => {
  const piece = fc.constantFrom(..."\x1b\x1b\x07\x9b\x9d\r\n[];m8031HP\\", "\x1b[8m", "\x1b[31m");
  const chunk = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(fc.array(chunk), (chunks) => {
      const plain = chunks.map((text) => sanitize(text, { color: false })).join("");
      expect(plain).toMatch(/^[ -~\n]*$/);
      expect(stripVTControlCharacters(chunks.map((text) => sanitize(text)).join(""))).toBe(plain);
    }),
    { seed: 1, numRuns: 500 },
  );
});
