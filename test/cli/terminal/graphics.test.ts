import { expect, test } from "vitest";
import { graphicsProtocol } from "../../../cli/terminal/capabilities.ts";
import { inlinePicture, pictureOf } from "../../../cli/terminal/graphics.ts";

const ROOM = { columns: 80, rows: 20 };

function png(width, height, size = 30) {
  const bytes = Buffer.alloc(size, 7);
  bytes.write("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1");
  bytes.writeUInt32BE(width, 16);
  bytes.writeUInt32BE(height, 20);
  return bytes.toString("base64");
}

test.each([
  [{ TERM: "xterm-kitty" }, "kitty"],
  [{ TERM: "xterm-ghostty" }, "kitty"],
  [{ TERM_PROGRAM: "iTerm.app" }, "iterm2"],
  [{ LC_TERMINAL: "iTerm2" }, "iterm2"],
  [{ LC_TERMINAL: "iTerm2", TERM_PROGRAM: "vscode" }, undefined],
  [{ LC_TERMINAL: "iTerm2", TERM: "tmux-256color" }, undefined],
  [{ TERM: "xterm-256color" }, undefined],
  [{ TERM: "xterm-kitty", GLUEPAD_GRAPHICS: "text" }, undefined],
  [{ GLUEPAD_GRAPHICS: "iterm2" }, "iterm2"],
  [{ TERM_PROGRAM: "iTerm.app", TERM_PROGRAM_VERSION: "3.5.12" }, "iterm2"],
  [{ LC_TERMINAL: "iTerm2", LC_TERMINAL_VERSION: "3.4.23" }, "iterm2-whole"],
  [{ TERM_PROGRAM: "WezTerm" }, "iterm2-whole"],
])("%j draws with %s", (env, protocol) => {
  expect(graphicsProtocol(env)).toBe(protocol);
});

test("an unknown protocol is refused by name", () => {
  expect(() => graphicsProtocol({ GLUEPAD_GRAPHICS: "sixel" })).toThrow('kitty, iterm2 or text, not "sixel"');
});

test("kitty gets chunks of 4096, with the controls in the first", () => {
  const data = png(160, 34, 7000);
  const chunks = inlinePicture(data, "kitty", ROOM)
    .split("\x1b\\")
    .slice(0, -1)
    .map((chunk) => chunk.split(";"));
  expect(chunks.map(([head]) => head)).toEqual(["\x1b_Ga=T,f=100,q=2,c=20,m=1", "\x1b_Gm=1", "\x1b_Gm=0"]);
  expect(chunks[0][1]).toHaveLength(4096);
  expect(chunks.map(([, payload]) => payload).join("")).toBe(data);
});

test.each([
  [8000, 170, "width=80"],
  [1, 2 ** 31, "height=20"],
  [1, 1, "width=1"],
])("a picture of %i×%i fits the window", (width, height, size) => {
  const data = png(width, height);
  expect(inlinePicture(data, "iterm2", ROOM)).toBe(`\x1b]1337;File=inline=1;size=30;${size}:${data}\x07`);
});

test.each([786_420, 3e6])("iTerm2 gets %i bytes in sequences of under 1 MiB", (size) => {
  const data = png(160, 34, size);
  const sequences = inlinePicture(data, "iterm2", ROOM).split("\x07").slice(0, -1);
  expect(Math.max(...sequences.map((sequence) => sequence.length))).toBeLessThan(1_048_576);
  expect(sequences.shift()).toBe(`\x1b]1337;MultipartFile=inline=1;size=${size};width=20`);
  expect(sequences.pop()).toBe("\x1b]1337;FileEnd");
  expect(sequences.map((sequence) => sequence.replace("\x1b]1337;FilePart=", "")).join("") === data).toBe(true);
  expect(inlinePicture(data, "iterm2-whole", ROOM).split("\x07")).toHaveLength(2);
});

test("the numbers of a tiny picture stay above it, and its half blocks go", () => {
  const data = { "text/plain": "Channel\n  -1  NaN\n   2    3\n▀▀", "image/png": png(2, 2) };
  expect(pictureOf(data, "kitty", ROOM).split("\x1b")[0]).toBe("Channel\n  -1  NaN\n   2    3\n");
});

test("a forged picture cannot end its sequence", () => {
  const sequence = inlinePicture(`${png(8, 8)}\x07\x1b]0;owned\x07`, "iterm2", ROOM);
  expect(sequence.slice(1, -1)).toMatch(/^[ -~]+$/);
});

test.each([7, "", "bm90IGEgUE5H".repeat(9), png(0, 8)])("%j is no picture", (data) => {
  expect(inlinePicture(data, "kitty", ROOM)).toBeUndefined();
});
