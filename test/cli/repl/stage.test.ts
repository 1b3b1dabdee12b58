import { expect, onTestFinished, test } from "vitest";
import { Repl } from "../../support/repl.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { hasPty } from "../../support/terminal.ts";

test.skipIf(!hasPty)("the pictures of interact share the window", async () => {
  const repl = new Repl({ cwd: scratchFolder() });
  onTestFinished(() => repl.close());
  await repl.until(() => repl.emptyPrompt);
  repl.type("interact({ n: [1, 9] }, ({ n }) => display(...[1, 2, n].map((k) => Channel.zeros(300, 100 * k))))\r");
  await repl.until(/Channel 100×300.*Channel 200×300.*Channel 500×300.*●/s);
  expect((await repl.enter("")).match(/Channel \d+×/g)).toHaveLength(3);
});
