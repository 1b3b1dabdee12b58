import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openBytes, readFile, writeFile } from "../../../stdlib/runtime/files.ts";
import { scratchFolder } from "../../support/scratch.ts";

test("a write that fails halfway leaves the old file and no draft", () => {
  const folder = scratchFolder();
  const path = join(folder, "a.txt");
  writeFileSync(path, "old");
  function* parts() {
    yield Buffer.from("new");
    throw new Error("stopped");
  }
  expect(() => writeFile(path, parts())).toThrow("stopped");
  expect(readFileSync(path, "utf8")).toBe("old");
  expect(readdirSync(folder)).toEqual(["a.txt"]);
});

test("replacing a private file keeps it private", () => {
  const path = join(scratchFolder(), "secret");
  writeFileSync(path, "old");
  chmodSync(path, 0o600);
  writeFile(path, Buffer.from("new"));
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test("a part of a file reads like the same part of its bytes", () => {
  const path = join(scratchFolder(), "bytes");
  writeFile(path, Uint8Array.of(1, 2, 3, 4));
  for (const source of [openBytes(path), openBytes(readFile(path))]) {
    expect([...source.read(1, 2)]).toEqual([2, 3]);
    expect([...source.read(3, 9)]).toEqual([4]);
    expect([...source.read(7, 1)]).toEqual([]);
    source.close();
  }
});

test("failures name the cause", () => {
  const folder = scratchFolder();
  expect(() => readFile(join(folder, "none"))).toThrow("there is no such file");
  expect(() => readFile(folder)).toThrow("it is a folder");
  expect(() => writeFile(join(folder, "no/such"), new Uint8Array())).toThrow("its folder does not exist");
});
