import { defineConfig } from "vitest/config";
import { reporters } from "./test/support/no-skips.ts";

// The tests that need more than the checkout: the package registry, JupyterLab, or Debian's python3-jupyter-kernel-test,
// python3-nbclient and chromium. `.ci/run` installs those, and nothing here skips for want of them.
export default defineConfig({
  test: {
    include: ["test/real-jupyter/*.test.ts", "test/package/*.test.ts"],
    reporters,
    testTimeout: 240_000,
    hookTimeout: 60_000,
    // The installs take every core for minutes, which Jupyter's own time limits would not survive.
    fileParallelism: false,
  },
});
