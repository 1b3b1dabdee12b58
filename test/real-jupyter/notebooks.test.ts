import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PYTHON } from "./support.ts";

const notebooks = readdirSync("notebooks").filter((name) => name.endsWith(".ipynb"));

test.each(notebooks)("nbclient runs %s, and gets outputs of the stored kinds, with no warning", async (name) => {
  expect(readFileSync(`notebooks/${name}`, "utf8")).not.toContain('"name": "stderr"');
  const run = promisify(execFile)(PYTHON, ["scripts/run-notebooks.py", "--check", `notebooks/${name}`]);
  await expect(run).resolves.toMatchObject({ stdout: "" });
});
