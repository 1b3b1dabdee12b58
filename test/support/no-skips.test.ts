import { resolve } from "node:path";
import { expect, test } from "vitest";
import { finished, folderWith } from "./cli.ts";

test.each([
  ["true", 1, expect.stringContaining("skipped in CI: a.test.js > group > lost")],
  ["", 0, ""],
])("with CI=%s a run that skips a test ends with status %i", async (CI, status, stderr) => {
  const cwd = folderWith({
    "vitest.config.mjs": `import { reporters } from ${JSON.stringify(resolve("test/support/no-skips.ts"))};
      export default { test: { globals: true, reporters } }`,
    "a.test.js": `test("kept", () => {}); describe.skipIf(true)("group", () => test("lost", () => {}))`,
  });
  const vitest = [process.execPath, resolve("node_modules/vitest/vitest.mjs"), "run"];
  expect(await finished(vitest, { cwd, env: { CI } })).toMatchObject({ status, stderr });
});
