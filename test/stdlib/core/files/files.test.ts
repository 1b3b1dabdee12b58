import { chmodSync, chownSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { causeOf } from "../../../../stdlib/core/files/file-errors.ts";
import { openBytes, readFile, writeFile } from "../../../../stdlib/core/files/files.ts";
import { scratchFolder } from "../../../support/scratch.ts";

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

function oldFile(mode) {
  const path = join(scratchFolder(), "a.txt");
  writeFileSync(path, "old");
  chmodSync(path, mode);
  return path;
}

test.each([0o600, 0o664, 0o666, 0o755])("replacing a file keeps its mode %i", (mode) => {
  const path = oldFile(mode);
  writeFile(path, Buffer.from("new"));
  expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["new", mode]);
});

test("a read-only file is refused", () => {
  const path = oldFile(0o444);
  expect(() => writeFile(path, Buffer.from("new"))).toThrow(`Cannot write "${path}": it is read-only`);
  expect(readFileSync(path, "utf8")).toBe("old");
});

test.each(["", "n", "new", "a longer text"])("a second hard link shows the new content %j", (content) => {
  const path = oldFile(0o640);
  linkSync(path, `${path}.link`);
  writeFile(path, Buffer.from(content));
  expect(readFileSync(`${path}.link`, "utf8")).toBe(content);
  expect(statSync(path)).toMatchObject({ nlink: 2, mode: 0o100640 });
  expect(readdirSync(join(path, ".."))).toEqual(["a.txt", "a.txt.link"]);
});

test.skipIf(process.getuid?.() !== 0).each([0, 4321])(
  "another's file keeps its owner when user %i saves it",
  (user) => {
    const path = oldFile(0o666);
    chmodSync(join(path, ".."), 0o777);
    chownSync(path, 1234, 5678);
    process.seteuid(user);
    try {
      writeFile(path, Buffer.from("new"));
    } finally {
      process.seteuid(0);
    }
    expect([readFileSync(path, "utf8"), statSync(path)]).toMatchObject(["new", { uid: 1234, gid: 5678 }]);
  },
);

test("an error that Node gives only by its number has a sentence too", () => {
  const errno = -constants.errno.EDQUOT;
  expect(causeOf({ code: `Unknown system error ${errno}`, errno })).toBe("the disk quota is used up");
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
