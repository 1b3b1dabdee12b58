import fc from "fast-check";
import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { graphemeEnd, graphemeStart } from "../../../cli/repl/editor/graphemes.ts";
import { highlight } from "../../../cli/repl/editor/highlight.ts";
import { layOut, spansOf } from "../../../cli/repl/editor/layout.ts";
import { openMenu } from "../../../cli/repl/editor/menu.ts";
import { EMPTY_PROMPT, press } from "../../../cli/repl/editor/prompt.ts";
import { suggestionFor } from "../../../cli/repl/editor/recall.ts";
import { KeyDecoder } from "../../../cli/terminal/keys.ts";

const [UP, DOWN, RIGHT, LEFT, LINE, UNDO] = ["\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D", "\x1b\r", "\x1f"];
const HISTORY = ["const a = 1", "f(\n  2)", "const b = a + 1", "b"];

function pressed(input, prompt = EMPTY_PROMPT, history = []) {
  return new KeyDecoder()
    .decode(input)
    .reduce((state, key) => press(state, key, { history, suggestion: suggestionFor(history, state.editor) }), prompt);
}

const shown = ({ editor: { text, cursor } }) => `${text.slice(0, cursor)}|${text.slice(cursor)}`;

test.each([
  ["Backspace", `abc${LEFT}\x7f`, "a|c"],
  ["Delete and Ctrl-D", "abc\x01\x1b[3~\x04", "|c"],
  ["Home and End, by line", `ab${LINE}cd\x1b[Hx\x1b[Fy`, "ab\nxcdy|"],
  ["word moves", "foo.bar(baz)\x1bb\x1b[1;5D\x1bb\x1bf", "foo|.bar(baz)"],
  ["Ctrl-K and Ctrl-Y", "ab cd\x1bb\x0b\x01\x19", "cd|ab "],
  ["Ctrl-K at the end of a line", `a${LINE}b${UP}\x0b`, "a|b"],
  ["Ctrl-U", `a${LINE}bc${LEFT}\x15`, "a\n|c"],
  ["Ctrl-W, up to a space", "a b.c \x17", "a |"],
  ["Alt-Backspace and Alt-D, a word each", "a.b.c\x1b\x7f\x01\x1bd", "|.b."],
  ["kills that add up", "a b c\x17\x17\x19\x19", "a b cb c|"],
  ["Ctrl-T", "a😀\x14", "😀a|"],
  ["undo, a word at a time", `a\0b\0 \0c${UNDO}`, "ab|"],
  ["undo by Ctrl-X Ctrl-U", "abc\x15\x18\x15", "abc|"],
  ["graphemes", `e\u0301👩‍👩‍👧🇰🇷🇫🇷${LEFT}\x7f\x7f`, "e\u0301|🇫🇷"],
  ["Up, to the same column", `한글ab${LINE}1234${UP}`, "한글|ab\n1234"],
  ["indentation", `if (a) {${LINE}f([${LINE}1${LINE}])${LINE}}`, "if (a) {\n  f([\n    1\n  ])\n}|"],
  ["a line between brackets", `{}${LEFT}${LINE}`, "{\n  |\n}"],
  ["a bracket in a string", `"{"${LINE}`, '"{"\n|'],
  ["a line in a template", `f(\`a${LINE}`, "f(`a\n|"],
  ["Tab at the start of a line", `a${LINE}\t`, "a\n  |"],
  ["a paste, as it is", "\x1b[200~{\r\ta\r}\x1b[201~", "{\n\ta\n}|"],
  ["a paste with prompts", "\x1b[200~In [3]: f(\r   ...:   1)\x1b[201~", "f(\n  1)|"],
])("%s", (_, input, expected) => {
  expect(shown(pressed(input))).toBe(expected);
});

test.each([
  ["Up", UP, "b|"],
  ["Up with a prefix", `con${UP}${UP}${UP}`, "const a = 1|"],
  ["Down, back to what was typed", `con${UP}${DOWN}`, "con|"],
  ["Up through an entry's lines", UP.repeat(5), "const a = 1|"],
  ["Page Up past them", "\x1b[5~".repeat(4), "const a = 1|"],
  ["Ctrl-R", "\x12a", "const b = |a + 1"],
  ["Ctrl-R again, then Enter", "\x12a\x12\r", "const a = 1|"],
  ["Ctrl-R with a mistake", "\x122x\x7f\x05!", "f(\n  2)!|"],
  ["Ctrl-R cancelled", "x\x12a\x07", "x|"],
  ["a suggestion", `co${RIGHT}`, "const b = a + 1|"],
  ["a word of a suggestion", "co\x1bf", "const|"],
])("history: %s", (_, input, expected) => {
  const prompt = pressed(input, EMPTY_PROMPT, HISTORY);
  expect([shown(prompt), prompt.request]).toEqual([expected, undefined]);
});

describe("the menu", () => {
  const open = (...names) =>
    openMenu(pressed("A.t").editor, { start: 2, end: 3, items: names.map((text) => ({ text, kind: "method" })) });
  const menu = open("trace", "transpose", "translate");

  test("is not needed for one item", () => {
    expect([shown(open("trace")), open("trace").menu]).toEqual(["A.trace|", undefined]);
  });

  test.each([
    ["", "A.tra|"],
    ["\t\t", "A.transpose|"],
    ["\x1b[Z", "A.translate|"],
    ["nsl\t", "A.translate|"],
    ["\x1b[6~\x1b[5~", "A.trace|"],
    ["\t(", "A.trace(|"],
  ])("after %j shows %s", (input, expected) => {
    expect(shown(pressed(input, menu))).toBe(expected);
  });

  test("takes Enter only when an item is selected", () => {
    expect(["\r", "\t\r", "\t\r\r"].map((input) => pressed(input, menu).request)).toEqual([
      "submit",
      undefined,
      "submit",
    ]);
  });
});

test("colours tokens, and marks a pair of brackets", () => {
  const code = 'const n = f(1, ")").of // x';
  const spans = spansOf(code, { start: 0, end: code.length }, highlight(code, 19));
  expect(spans.filter(({ style }) => style).map(({ text, style }) => `${style} ${text}`)).toEqual([
    "keyword const",
    "call f",
    "match (",
    "constant 1",
    'string ")"',
    "match )",
    "comment // x",
  ]);
});

const anyText = fc.string({
  unit: fc.constantFrom("a", " ", "\n", "\t", "\x1b", "한", "漢", "😀", "👩‍👩‍👧", "e\u0301", "🇰🇷"),
  maxLength: 40,
});

test("graphemes are those of Intl.Segmenter, in both directions", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      for (const { index, segment } of new Intl.Segmenter().segment(text)) {
        expect([graphemeStart(text, index + segment.length), graphemeEnd(text, index)]).toEqual([
          index,
          index + segment.length,
        ]);
      }
    }),
    { seed: 1 },
  );
});

test("rows hold all the text, fit the width and have room for the cursor", () => {
  fc.assert(
    fc.property(anyText, anyText, fc.integer({ min: 4, max: 12 }), (before, rest, width) => {
      const text = before + rest;
      const { rows, cursor } = layOut({ text, cursor: before.length }, width);
      const widthOf = (row) => stringWidth(spansOf(text, row, () => undefined)[0]?.text ?? "");
      expect(rows.map(({ start, end }) => text.slice(start, end)).join("")).toBe(text.replaceAll("\n", ""));
      expect(Math.max(...rows.map(widthOf), cursor.column + 1)).toBeLessThanOrEqual(width);
      expect(cursor.column).toBe(widthOf({ start: rows[cursor.row].start, end: before.length }));
    }),
    { seed: 1 },
  );
});

test("no keys split a character or put the cursor outside the text, and undo leads back to nothing", () => {
  const keys = [
    ..."a }(😀\x01\x04\x05\x07\x0b\x12\x14\x15\x17\x19\x7f\t",
    UP,
    DOWN,
    LEFT,
    RIGHT,
    LINE,
    UNDO,
    "\x1bb",
    "\x1bd",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...keys), { maxLength: 40, size: "max" }), (input) => {
      const prompt = pressed(input.join(""), EMPTY_PROMPT, HISTORY);
      expect(shown(prompt).isWellFormed()).toBe(true);
      expect(prompt.editor.text.slice(0, prompt.editor.cursor)).toHaveLength(prompt.editor.cursor);
      expect(shown(pressed(UNDO.repeat(40), prompt))).toBe("|");
    }),
    { seed: 1, numRuns: 300 },
  );
});
