import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { freshJupyter, PYTHON } from "./support.ts";

test("jupyter_kernel_test passes with no test skipped", () => {
  const { env } = freshJupyter();
  const { stderr } = spawnSync(PYTHON, ["test/real-jupyter/conformance.py"], {
    env,
    encoding: "utf8",
    timeout: 100_000,
  });
  // With a skip, the last line is "OK (skipped=1)".
  expect(stderr).toMatch(/\nRan 1\d tests.*\n\nOK\n$/);
});
