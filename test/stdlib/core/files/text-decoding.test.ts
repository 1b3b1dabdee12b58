import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readText } from "../../../../stdlib/core/files/plain-files.ts";
import { installHost } from "../../../../stdlib/core/host.ts";
import { scratchFolder } from "../../../support/scratch.ts";

function read(bytes, options = {}) {
  const path = join(scratchFolder(), "note.txt");
  writeFileSync(path, Buffer.from(bytes));
  const warnings = [];
  onTestFinished(installHost({ warn: (message) => warnings.push(message) }));
  return { text: readText(path, options), warnings };
}

const TEXT = "Größe in € 😀\n";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE with a mark", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
])("recognises %s", (_, bytes) => {
  expect(read(bytes)).toEqual({ text: TEXT, warnings: [] });
});

test("keeps characters that straddle two chunks", () => {
  const text = "€".repeat(50_000);
  expect(read(Buffer.from(text)).text).toBe(text);
});

test("assumes Windows-1252 with a warning, however late the first such byte comes", () => {
  const { text, warnings } = read([...Buffer.alloc(70_000, "a"), 0x80, 0xe9]);
  expect(text.slice(-3)).toBe("a€é");
  expect(warnings).toEqual([expect.stringContaining("{ encoding }")]);
});

test("takes a stated code page, but a byte-order mark comes first", () => {
  expect(read([0xc4, 0xe0], { encoding: "windows-1251" })).toEqual({ text: "Да", warnings: [] });
  expect(read(Buffer.from("\ufeffДа"), { encoding: "windows-1251" }).text).toBe("Да");
});

test("names what it cannot decode", () => {
  expect(() => read([0x41], { encoding: "klingon" })).toThrow(/"klingon" is unknown/);
  expect(() => read([0x41, 0xc3], { encoding: "utf-8" })).toThrow(/not valid utf-8/);
  expect(() => read([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0])).toThrow(/UTF-32/);
});
