import { execFileSync, spawnSync } from "node:child_process";

const CANDIDATES = [process.env.PYTHON, "/usr/bin/python3", "python3"].filter(Boolean);

/** A function that runs a Python program with these modules, or undefined where no Python has them. */
export function pythonWith(...modules) {
  const finder = `import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ${JSON.stringify(modules)})))`;
  const python = CANDIDATES.find((command) => spawnSync(command, ["-c", finder]).status === 0);
  if (!python) return undefined;
  /** The program finds `input` as JSON on standard input, and prints JSON. */
  return (program, input = null, env = {}) => {
    const output = execFileSync(python, ["-c", program], {
      input: JSON.stringify(input),
      env: { ...process.env, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", ...env },
      maxBuffer: 2 ** 30,
    });
    return JSON.parse(output.toString());
  };
}
