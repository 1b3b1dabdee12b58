import { readFileSync } from "node:fs";
import { type Step, writeOutput } from "./step.ts";

const PAGE = "docs/numpy-opencv.md";
const OUTPUT = "kernel/generated/habits.ts";

/** The names of NumPy, SciPy and OpenCV in the manual's tables, each with the example that stands beside it. */
export const habitsStep: Step = {
  name: "habits",
  inputs: [PAGE],
  outputs: [OUTPUT],
  run: async (): Promise<void> => {
    const rows = [...readFileSync(PAGE, "utf8").matchAll(/^\|(.*)\|(.*)\|\r?$/gm)];
    const pairs = rows.flatMap(([, theirs, ours]) => pairsIn(codeIn(theirs), codeIn(ours)));
    // A map keeps the last of a name's rows, and the first is the plainest.
    const entries = JSON.stringify([...new Map(pairs.reverse())]);
    writeOutput(OUTPUT, `export const HABITS: ReadonlyMap<string, string> = new Map(${entries});\n`);
  },
};

function codeIn(cell: string): string[] {
  return [...cell.matchAll(/`(.+?)`/g)].map(([, code]) => code);
}

/** Entries go together by their places. Where their numbers differ, the last of ours serves for the rest. */
function pairsIn(theirs: string[], ours: string[]): [string, string][] {
  return theirs.flatMap((entry, place) => {
    const name = /^(?:\w+\.)*(\w{2,}|(?<=\.)\w)(?:\(|$)/.exec(entry)?.[1];
    return name ? [[name, ours[Math.min(place, ours.length - 1)]]] : [];
  });
}
