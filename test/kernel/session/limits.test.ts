// Every call in the table runs for a while and is then interrupted. What is judged is the worker's own processor time,
// so a busy machine sees less of each call but gives the same verdict. GLUEPAD_WATCH_MS=60000 watches each to its end.
import { resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { allEntries } from "../../../bindings/glue/map.ts";
import { withBuiltins } from "../../../kernel/library/builtins.ts";
import { libraryMap } from "../../../kernel/library/map.ts";
import { session } from "../../support/sandbox.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { LARGE_CALLS } from "./large-calls.ts";

const WATCH_MS = Number(process.env.GLUEPAD_WATCH_MS ?? 200);
const PROMISED_MS = 100;
const MEMORY_MB = 256;
/** A collection or a run of fresh pages may fall into any call, but a loop that does not poll shows every time. */
const TRIES = 12;
/** They wait for the user, or read the command line. */
const WITHOUT_LARGE_INPUT = ["prompt", "args"];

test("the table names every class and function", () => {
  const named = new Set(
    Object.values(LARGE_CALLS)
      .flatMap(({ calls }) => calls)
      .join(" ")
      .match(/\w+/g)
      .concat(WITHOUT_LARGE_INPUT),
  );
  const globals = [...allEntries(withBuiltins(libraryMap()))].filter(([, entry]) => !entry.abstract && !entry.isError);
  expect(globals.length).toBeGreaterThan(80);
  expect(globals.map(([name]) => name).filter((name) => !named.has(name))).toEqual([]);
});

test.each(Object.entries(LARGE_CALLS))(
  "%s: each call stops in time, keeps the variables and stays within the memory",
  async (_, { data, calls }) => {
    vi.stubEnv("XDG_CACHE_HOME", resolve("node_modules/.cache"));
    const folder = scratchFolder();
    const { sandbox, evaluate } = await session({
      memoryMb: MEMORY_MB,
      timeoutMs: Infinity,
      plugins: ["test/fixtures/plugins/poll-watch.ts"],
      allowRead: [folder],
      allowWrite: [folder],
      display: { kind: "notebook" },
      globals: { folder: `${folder}/`, echo: (value) => value },
    });
    const baseMb = (await evaluate("watched()")).peakMb;
    await evaluate(`const kept = 7, ${data}; kept`);

    const watch = async (call) => {
      await evaluate("watched()");
      const { error } = await sandbox.execute(`{ ${call}\n}`, { signal: AbortSignal.timeout(WATCH_MS) });
      expect.soft(error?.message ?? "Done", call).toMatch(/^(Done$|The script was stopped$|Out of memory)/);
      return evaluate("({ ...watched(), kept })");
    };
    for (const call of calls) {
      let seen = await watch(call);
      for (let i = 1; i < TRIES && Math.max(seen.gapMs, seen.stopMs) >= PROMISED_MS; i++) seen = await watch(call);
      expect.soft(seen.gapMs, `${call}: work between polls`).toBeLessThan(PROMISED_MS);
      expect.soft(seen.stopMs, `${call}: work after the stop`).toBeLessThan(PROMISED_MS);
      expect.soft(seen.peakMb - baseMb, `${call}: megabytes`).toBeLessThan(2 * MEMORY_MB);
      expect(seen.kept).toBe(7);
    }
  },
  600_000,
);

test("%who and a thrown value are brief, whatever the data", async () => {
  const { sandbox, execute, evaluate } = await session();
  await evaluate(
    "const cube = Array(100).fill(Array(100).fill(Array(100).fill('x'.repeat(1e7)))), text = cube[0][0][0]",
  );
  for (const { summary } of await sandbox.variables()) expect(summary.length).toBeLessThanOrEqual(60);
  for (const thrown of ["cube", "text", "new Error(text, { cause: cube })"]) {
    expect((await execute(`throw ${thrown}`)).error.traceback.join("").length).toBeLessThan(250_000);
  }
});
