// GLUEPAD_SEEDS=5000 tries many more programs.
import { expect, test } from "vitest";
import { programFor, STATE } from "./programs.ts";
import { outcomeOf, tiers } from "./support.ts";

const SEEDS = Number(process.env.GLUEPAD_SEEDS ?? 200);
const GROUP = 50;
const sandboxes = tiers();

async function run(sandbox, { setUp, code }) {
  await sandbox.evaluate(setUp);
  const outcome = await outcomeOf(sandbox, code);
  await sandbox.evaluate("log = log.map((entry) => (typeof entry === 'function' ? String(entry()) : entry))");
  // A rare program sets element 1e9 of a list, which is then too long to copy.
  const tooLong = (error) => (error.name === "OutOfMemoryError" ? error.message : Promise.reject(error));
  return { ...outcome, state: await sandbox.evaluate(STATE).catch(tooLong) };
}

test.each(Array.from({ length: SEEDS / GROUP }, (_, group) => group * GROUP))(
  "generated programs from seed %i end alike, compiled or not",
  async (first) => {
    for (let seed = first; seed < first + GROUP; seed++) {
      const program = programFor(seed);
      const expected = await run(sandboxes.interpreted, program);
      expect(expected.shown ?? "", program.code).not.toContain("SyntaxError");
      expect(await run(sandboxes.forced, program), program.code).toEqual(expected);
    }
  },
);

test("most of the generated programs are compiled", async () => {
  let report = "";
  for (let seed = 0; seed < 40; seed++) {
    const { setUp, code } = programFor(seed);
    await sandboxes.usual.evaluate(setUp);
    report += (await outcomeOf(sandboxes.usual, `%explain ${code}`)).printed;
  }
  expect(report.match(/^ {2}compiled/gm).length).toBeGreaterThan(
    3 * (report.match(/^ {2}not compiled/gm)?.length ?? 0),
  );
});
