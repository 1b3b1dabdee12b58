import { expect, onTestFinished, test, vi } from "vitest";
import { CpuLimitError } from "../../../kernel/index.ts";
import * as threadTime from "../../../kernel/platform/thread-time.ts";
import { session } from "../../support/sandbox.ts";

test("where the system does not count a thread's time, waiting is still left out", async () => {
  // Test files share their modules, so a mock of the module would come too late, or last too long.
  const counted = vi.spyOn(threadTime, "processorTimeIn").mockReturnValue(undefined);
  onTestFinished(() => counted.mockRestore());
  const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const { sandbox } = await session({ globals: { sleep } });
  const leftOutMs = async () => {
    const [start, onUsage] = [performance.now(), vi.fn()];
    await sandbox.evaluate("sleep(100); await new Promise((done) => setTimeout(done, 100))", { onUsage });
    return performance.now() - start - onUsage.mock.calls[0][0].cpuMs;
  };
  // A thread that is held up before it begins to wait has less left to wait.
  await expect.poll(leftOutMs, { timeout: 30_000 }).toBeGreaterThan(150);
  await expect(sandbox.evaluate("for (;;);", { cpuMs: 20 })).rejects.toThrow(CpuLimitError);
  expect(counted).toHaveBeenCalled();
});
