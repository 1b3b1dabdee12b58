import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { scratchFolder } from "../support/scratch.ts";

/** Debian's, which has the packages that `.ci/run` installs. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

/** That of the environment which `.ci/run` makes from conda-forge. */
export const CONDA_PYTHON = process.env.CONDA_PYTHON ?? resolve("node_modules/.cache/gluepad/jupyterlab/bin/python");

/** An empty folder, and an environment in which Jupyter has this checkout's kernel and none of the user's settings. */
export function freshJupyter(folder = scratchFolder()) {
  const env = { ...process.env, JUPYTER_DATA_DIR: join(folder, ".data"), JUPYTER_CONFIG_DIR: join(folder, ".config") };
  const install = (...flags) => execFileSync(process.execPath, ["dist/cli.cjs", "install", ...flags], { env });
  install();
  return { folder, env, install };
}
