// The limits, grants and plugins in an installed kernelspec.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Argument, type Invocation, parseCommandLine } from "./parse.ts";
import { SANDBOX_FLAGS } from "./syntax.ts";

/** Undefined where the folder has no kernelspec that can be read as ours. */
export function installedFlags(folder: string): Argument[] | undefined {
  try {
    const { argv }: { argv: string[] } = JSON.parse(readFileSync(join(folder, "kernel.json"), "utf8"));
    const start = argv.indexOf("kernel");
    return start < 0 ? undefined : parseCommandLine(argv.slice(start), () => false).given.filter(isSandboxFlag);
  } catch {
    return undefined;
  }
}

/** Jupyter restarts a kernel with its first command line, so the flags before `--spec` give way to today's. */
export function withInstalledFlags(invocation: Invocation): Invocation {
  const { given } = invocation;
  const at = given.findIndex(({ name }) => name === "spec");
  const installed = at < 0 ? undefined : installedFlags(given[at].value ?? "");
  if (!installed) return invocation;
  const kept = given.filter((argument, index) => index > at || !isSandboxFlag(argument));
  return { ...invocation, given: [...installed, ...kept] };
}

function isSandboxFlag({ name }: Argument): boolean {
  return name !== "operand" && SANDBOX_FLAGS.includes(name);
}
