import { expect, onTestFinished, test } from "vitest";
import { Repl } from "../../support/repl.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { hasPty } from "../../support/terminal.ts";

const FLOODS = [
  "console.log(n++)",
  "{ console.log(n++); console.error(n++) }",
  "display(n++)",
  "{ clearOutput({ wait: true }); console.log(n++) }",
  "{ display(n++); console.log('x'.repeat(1e4)) }",
  "display(Channel.random(200, 200).add(n++))",
];

test.skipIf(!hasPty)(
  "Ctrl-C ends a flood, and keeps the variables",
  async () => {
    const repl = new Repl({ cwd: scratchFolder() });
    onTestFinished(() => repl.close());
    await repl.until(() => repl.emptyPrompt);
    for (const body of FLOODS) {
      const count = repl.emptyPrompt;
      repl.type(`var n = 1; for (;;) ${body}\r`);
      await repl.until(/[1-9]\.\d s +Ctrl-C interrupts/);
      repl.type("\x03");
      await repl.until(() => repl.emptyPrompt === count + 1);
      repl.type("n > 1\r");
      await repl.until(() => repl.emptyPrompt === count + 2);
      expect(repl.window).toContain(`Out[${count + 1}]: true`);
    }
  },
  90_000,
);
