import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { HistoryFile, historyPath } from "../../../cli/repl/history-file.ts";
import { scratchFolder } from "../../support/scratch.ts";

const FIXTURE = readFileSync(new URL("../../fixtures/history-v1.jsonl", import.meta.url), "utf8");
const [MATRIX, GREET, DET] = [
  "const A = mat([[4, 1], [2, 3]])",
  'function greet() {\n  return "안녕 😀"\n}',
  "A.det()",
];

const open = (path) => new HistoryFile(path, expect.unreachable);

function fileWith(content) {
  const path = join(scratchFolder(), "history.jsonl");
  writeFileSync(path, content, { mode: 0o644 });
  return path;
}

test("writes version 1", () => {
  const path = fileWith("");
  const history = open(path);
  for (const code of [MATRIX, DET, DET, GREET, DET]) history.add(code);
  expect(readFileSync(path, "utf8")).toBe(FIXTURE);
});

test.each([
  ["as written", FIXTURE],
  ["with a byte-order mark and CRLF", `\ufeff${FIXTURE.replaceAll("\n", "\r\n")}`],
  ["with damage", `\0\0\0${FIXTURE.replace("\n", '\n{"version":1,"co\n\ufffd\nnull\n{"version":1,"code":7}\n')}`],
  ["with a stray byte", Buffer.concat([Buffer.from(FIXTURE), Buffer.from('{"version":1,"code":"é"}', "latin1")])],
  ["with a later version's lines", `${FIXTURE}{"version":2,"code":"later"}\n`],
])("reads version 1 %s, each entry at its latest place", (_, content) => {
  expect(open(fileWith(content)).entries).toEqual([MATRIX, GREET, DET]);
});

test("says so when no line can be read", () => {
  const warn = vi.fn();
  expect(new HistoryFile(fileWith(Buffer.from(FIXTURE, "utf16le")), warn).entries).toEqual([]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("could be read")]]);
});

test("a line that was cut short does not take the next one with it", () => {
  const path = fileWith(FIXTURE.slice(0, -9));
  open(path).add("next");
  expect(open(path).entries).toEqual([MATRIX, DET, GREET, "next"]);
});

test("two REPLs keep each other's entries", () => {
  const path = fileWith("");
  const [first, second] = [open(path), open(path)];
  first.add("a");
  second.add("b");
  first.add("c");
  expect(open(path).entries).toEqual(["a", "b", "c"]);
});

test("a huge input does not push the others out", () => {
  const path = fileWith(FIXTURE);
  open(path).add("x".repeat(2 ** 21));
  expect(open(path).entries).toEqual([MATRIX, GREET, DET]);
});

test.skipIf(process.platform === "win32")("is private", () => {
  const [fresh, existing] = [historyPath({ XDG_STATE_HOME: scratchFolder() }), fileWith("")];
  for (const path of [fresh, existing]) open(path).add("secret");
  expect([fresh, dirname(fresh), existing].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700, 0o600]);
});

test("a relative state folder is ignored, as the XDG specification says", () => {
  expect(historyPath({ XDG_STATE_HOME: "state" })).toBe(join(homedir(), ".local/state/gluepad/history.jsonl"));
});

test("where the file cannot be used, warns once and keeps the entries in memory", () => {
  const path = join(scratchFolder(), "folder");
  mkdirSync(path);
  const warn = vi.fn();
  const history = new HistoryFile(path, warn);
  history.add("a");
  expect(history.entries).toEqual(["a"]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(path)]]);
});

test("any input comes back unchanged", () => {
  const path = fileWith("");
  const unit = fc.constantFrom(...'a{"\\\n\r\0\u2028😀', "\ud800");
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }), (code) => {
      open(path).add(code);
      expect(open(path).entries.at(-1)).toBe(code);
    }),
    { seed: 1 },
  );
});
