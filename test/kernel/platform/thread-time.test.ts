import { expect, test, vi } from "vitest";
import { CpuLimitError } from "../../../kernel/index.ts";
import { session } from "../../support/sandbox.ts";

vi.mock("../../../kernel/platform/thread-time.ts", () => ({ processorTimeIn: () => undefined }));

test("where the system does not count a thread's time, waiting is still left out", async () => {
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const { sandbox, evaluate } = await session({ globals: { sleep } });
  const start = performance.now();
  await evaluate("sleep(100); await new Promise((done) => setTimeout(done, 100))");
  expect((await sandbox.usage()).cpuMs).toBeLessThan(performance.now() - start - 150);
  await expect(sandbox.evaluate("for (;;);", { cpuMs: 20 })).rejects.toThrow(CpuLimitError);
});
