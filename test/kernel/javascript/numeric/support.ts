import { afterAll, beforeAll, vi } from "vitest";
import { Sandbox } from "../../../../kernel/index.ts";

/** Three sandboxes for a file's tests: one that never compiles, one as users have it, and one that always compiles. */
export function tiers(options = {}) {
  const sandboxes = {};
  beforeAll(async () => {
    vi.stubEnv("GLUEPAD_COMPILE", undefined);
    sandboxes.interpreted = await Sandbox.create({ ...options, compile: false });
    sandboxes.usual = await Sandbox.create(options);
    vi.stubEnv("GLUEPAD_COMPILE", "always");
    sandboxes.forced = await Sandbox.create(options);
    vi.unstubAllEnvs();
  });
  afterAll(() => Promise.all(Object.values(sandboxes).map((sandbox) => sandbox.dispose())));
  return sandboxes;
}

let count = 0;

/** All that a user sees of a cell: what it prints, and its value or its traceback. */
export async function outcomeOf(sandbox, code) {
  let printed = "";
  const listener = ({ text }) => {
    printed += text;
  };
  sandbox.on("stream", listener);
  const result = await sandbox.execute(code, { count: ++count });
  sandbox.off("stream", listener);
  const shown = result.status === "ok" ? result.value?.data["text/plain"] : result.error.traceback.join("\n");
  const withoutNumbers = (text) => text?.replace(/In\[\d+\]/g, "In");
  return { status: result.status, printed: withoutNumbers(printed), shown: withoutNumbers(shown) };
}
