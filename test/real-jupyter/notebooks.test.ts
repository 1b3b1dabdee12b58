import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PYTHON } from "./support.ts";

const notebooks = readdirSync("notebooks").filter((name) => name.endsWith(".ipynb"));

test.each(notebooks)("nbclient runs %s, and gets outputs of the stored kinds", async (name) => {
  const run = promisify(execFile)(PYTHON, ["scripts/run-notebooks.py", "--check", `notebooks/${name}`]);
  await expect(run).resolves.toMatchObject({ stdout: "" });
});
