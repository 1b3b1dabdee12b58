import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** One part of the build. Paths are relative to the project's root. */
export interface Step {
  name: string;
  /** Files and folders whose content decides what the step makes. */
  inputs: string[];
  outputs: string[];
  run(): Promise<void>;
}

const STAMPS = "node_modules/.cache/gluepad";
const INPUTS_OF_EVERY_STEP = ["package-lock.json", "scripts/build"];

/** Runs a step unless its outputs exist and its inputs are as they were when it last ran. */
export async function runIfStale(step: Step): Promise<void> {
  const stamp = join(STAMPS, `${step.name}.stamp`);
  const digest = digestOf([...step.inputs, ...INPUTS_OF_EVERY_STEP]);
  if ([stamp, ...step.outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest) return;
  console.error(`Building ${step.name}…`);
  // A step that fails may leave half of its outputs.
  rmSync(stamp, { force: true });
  await step.run();
  writeOutput(stamp, digest);
}

export function writeOutput(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function digestOf(paths: string[]): string {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}
