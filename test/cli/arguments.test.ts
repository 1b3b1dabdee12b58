import { chmodSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { existingFile, isProgram } from "../../cli/arguments/files.ts";
import { helpFor } from "../../cli/arguments/help.ts";
import { parseCommandLine, valuesOf } from "../../cli/arguments/parse.ts";
import { portableFlags, sandboxOptions } from "../../cli/arguments/sandbox-options.ts";
import { COMMANDS, UsageError } from "../../cli/arguments/syntax.ts";
import { scratchFolder } from "../support/scratch.ts";

const parse = (line) => parseCommandLine(line.split(" ").filter(Boolean), (path) => path === "./tool");
const optionsOf = (line) => sandboxOptions(parse(line));

describe("limits and grants", () => {
  test("are 1,024 MB, no time limit and no files by default", () => {
    const expected = {
      language: "typescript",
      memoryMb: 1024,
      timeoutMs: Infinity,
      allowRead: [],
      allowWrite: [],
      plugins: [],
      compile: true,
    };
    expect(optionsOf("run a.ts")).toEqual(expected);
    expect(optionsOf("run --no-compile a.ts")).toEqual({ ...expected, compile: false });
  });

  test.each([
    "--memory 64 --timeout 0.5 run a.ts",
    "run --memory=64 --timeout=0.5 a.ts",
    "run a.ts --memory 8 --timeout 0.5 --memory 64 -- --memory 1",
    "run ./tool --memory 64 -n 3 --timeout=0.5",
  ])("count wherever they stand before --: %s", (line) => {
    expect(optionsOf(line)).toMatchObject({ memoryMb: 64, timeoutMs: 500 });
  });

  test("a bare grant is for everything, and leaves the next word alone", () => {
    const invocation = parse("run --allow-read a.ts --allow-write b.ts");
    expect(valuesOf(invocation, "operand")).toEqual(["a.ts", "b.ts"]);
    expect(sandboxOptions(invocation)).toMatchObject({ allowRead: [resolve("/")], allowWrite: [resolve("/")] });
  });

  test("lists add up, and ~ is the home folder", () => {
    expect(optionsOf("--allow-read=a,~/b --allow-read=c=d").allowRead).toEqual([
      resolve("a"),
      join(homedir(), "b"),
      resolve("c=d"),
    ]);
  });

  test("reach the kernel as flags that mean the same", () => {
    const line = "--allow-read=a,b --allow-write --memory 64 --timeout 2 --plugin package.json";
    const flags = portableFlags(parse(`install --user ${line}`));
    expect(flags).toContain(`--plugin=${resolve("package.json")}`);
    expect(sandboxOptions(parseCommandLine(["kernel", "c.json", ...flags], isProgram))).toEqual(optionsOf(line));
    expect(portableFlags(parse("install"))).toEqual([]);
  });
});

test.each([
  ["run a.ts b.ts -- c.ts --help -- -e", ["a.ts", "b.ts"], ["c.ts", "--help", "--", "-e"]],
  ["run ./tool -n 3 in.ts --help -e", ["./tool"], ["-n", "3", "in.ts", "--help", "-e"]],
  ["run --allow-read ./tool n=3 -- --timeout 5", ["./tool"], ["n=3", "--timeout", "5"]],
  ["./tool run", ["./tool"], ["run"]],
  ["run a.ts ./tool b.ts", ["a.ts", "./tool", "b.ts"], []],
  ["run -e -1 types", ["types"], []],
  ["kernel c.json notebook.ts --debug", ["c.json"], ["notebook.ts", "--debug"]],
])("%s has these files and passes on the rest", (line, files, passedOn) => {
  expect(valuesOf(parse(line), "operand")).toEqual(files);
  expect(parse(line).passedOn).toEqual(passedOn);
});

test.each([
  ["frobnicate", /Unknown command "frobnicate".*run, kernel/],
  ["constructor", /Unknown command/],
  ["a.ts", /gluepad run a.ts/],
  ["--allow-read data", /--allow-read=data/],
  ["install --allow-write out", /--allow-write=out/],
  ["--frob", /Unknown option --frob/],
  ["run a.ts -n 3", /Unknown option -n.*after --/],
  ["run", /No file was given/],
  ["run -- a.ts", /No file was given/],
  ["kernel", /CONNECTION_FILE/],
  ["doc a b", /Unexpected "b"/],
  ["types -- x", /Unexpected "x"/],
  ["-e 1", /--eval is an option of run/],
  ["types --memory 5", /not of types/],
  ["run -e", /-e needs CODE/],
  ["--memory --timeout 3", /--memory needs MB/],
  ["--memory 1GB", /megabytes above 0, not "1GB"/],
  ["--memory 1", /at least/],
  ["--timeout -1", /seconds above 0/],
  ["--timeout 0", /seconds above 0/],
  ["--allow-read=", /--allow-read needs PATH/],
  ["--allow-write=a,", /empty path/],
  ["install --user=yes", /takes no value/],
  ["--plugin absent.ts", /"absent.ts": there is no such file/],
])("%s is wrong usage", (line, message) => {
  expect(() => optionsOf(line)).toThrow(UsageError);
  expect(() => optionsOf(line)).toThrow(message);
});

test("a program is an executable file whose shebang starts Gluepad", () => {
  const folder = scratchFolder();
  const file = (text, mode) => {
    writeFileSync(join(folder, "file"), text);
    chmodSync(join(folder, "file"), mode);
    return join(folder, "file");
  };
  expect(isProgram(file("#!/usr/bin/env -S gluepad run\n1", 0o755))).toBe(true);
  expect(isProgram(file("#!/usr/bin/env -S gluepad run\n1", 0o644))).toBe(false);
  expect(isProgram(file("#!/bin/sh\ngluepad run", 0o755))).toBe(false);
  expect(isProgram(folder)).toBe(false);
  expect(() => existingFile(folder)).toThrow("it is a folder");
});

test.each(Object.keys(COMMANDS))("the help of %s lists its options, within 80 columns", (name) => {
  const help = helpFor(name);
  for (const flag of COMMANDS[name].flags) expect(help).toContain(`--${flag}`);
  expect(help.split("\n").filter((line) => line.length > 80)).toEqual([]);
});
