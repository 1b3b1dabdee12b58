import { Sandbox } from "../../../kernel/session/sandbox.ts";
import type { Row } from "../harness.ts";

/** What is typed, and a name that has to be offered. */
const QUESTIONS: [code: string, answer: string][] = [
  ["A.svd().U.tr", "transpose"],
  ["(A * B).in", "inv"],
  ["[A].map(m => m.ch", "cholesky"],
  ["c.gaussianBlur(2, { ", "border"],
  ['c.gaussianBlur(2, { border: "', "mirror"],
  ["last.matrix.inv().tr", "transpose"],
];
const ROUNDS = 7;

/** Completion as a front end sees it: from the request to the answer, through both workers. */
export default async function* language(): AsyncGenerator<Row> {
  const sandbox = await Sandbox.create();
  try {
    await sandbox.execute("const A = mat([[4, 1], [2, 3]]), B = A * A, c = Channel.from([[1]]), last = { matrix: A }");
    yield { job: "complete a plain name, cold", unit: "ms", ours: await time(sandbox, "A.tr", "transpose") };
    yield { job: "complete by type, cold", unit: "ms", ours: await time(sandbox, ...QUESTIONS[0]) };
    let cells = 1;
    for (const count of [1, 500, 5000]) {
      // Each cell builds on the one before it, which is the hard case.
      for (; cells < count; cells++) {
        const previous = cells > 1 ? `step${cells - 1}` : "last";
        await sandbox.execute(`const step${cells} = { matrix: ${previous}.matrix * 1 }; const last = step${cells}`);
      }
      const job = `complete by type, slowest of ${QUESTIONS.length} kinds, after ${count} cell${count > 1 ? "s" : ""}`;
      yield { job, unit: "ms", ours: await slowestMedian(sandbox), target: { atMost: 50 } };
    }
  } finally {
    await sandbox.dispose();
  }
}

/** Each question follows a cell and another kind of question, so that nothing is answered from what was kept. */
async function slowestMedian(sandbox: Sandbox): Promise<number> {
  const times = QUESTIONS.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, question] of QUESTIONS.entries()) {
      await sandbox.execute("0");
      times[index].push(await time(sandbox, ...question));
    }
  }
  return Math.max(...times.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]));
}

async function time(sandbox: Sandbox, code: string, answer: string): Promise<number> {
  const start = performance.now();
  const { items } = await sandbox.complete(code, code.length);
  const elapsed = performance.now() - start;
  if (!items.some(({ text }) => text === answer)) throw new Error(`${code} did not complete to ${answer}`);
  return elapsed;
}
