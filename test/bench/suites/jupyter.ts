import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { kernelspec } from "../../../kernel/jupyter/kernelspec.ts";
import { pythonWith } from "../../support/python.ts";
import type { Row } from "../harness.ts";

type Times = Record<"launch" | "roundTrip", number>;

const JOBS = [
  { key: "launch", job: "Jupyter: launch to first result", atMost: 0.85 },
  { key: "roundTrip", job: "Jupyter: round trip of a trivial cell", atMost: 1.25 },
] as const;

/** Deno is optional: `DENO` names its program, or it is on the PATH. */
export default async function* jupyter(): AsyncGenerator<Row> {
  const python = pythonWith("jupyter_client");
  if (!python) {
    console.error("Jupyter is skipped: no Python has jupyter_client");
    return;
  }
  const kernels: Record<string, unknown> = { gluepad: kernelspec([process.execPath, resolve("dist/cli.cjs")], []) };
  const deno = process.env.DENO ?? "deno";
  if (spawnSync(deno, ["--version"]).status === 0)
    kernels.Deno = { argv: [deno, "jupyter", "--kernel", "--conn", "{connection_file}"] };
  if (pythonWith("jupyter_client", "ipykernel"))
    kernels.ipykernel = { argv: ["python", "-m", "ipykernel_launcher", "-f", "{connection_file}"] };
  const program = readFileSync(new URL("../jupyter-times.py", import.meta.url), "utf8");
  const times: Record<string, Times | undefined> & { gluepad: Times } = python(program, kernels, {
    DENO_NO_UPDATE_CHECK: "1",
  });
  for (const { key, job, atMost } of JOBS) {
    const ours = times.gluepad[key];
    if (times.Deno) yield { job, unit: "ms", ours, peer: { name: "Deno", value: times.Deno[key] }, target: { atMost } };
    if (times.ipykernel) yield { job, unit: "ms", ours, peer: { name: "ipykernel", value: times.ipykernel[key] } };
    if (!times.Deno && !times.ipykernel) yield { job, unit: "ms", ours };
  }
}
