import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // These need Jupyter and a browser; `.ci/run` installs them and runs `vitest.jupyter.config.ts`.
    exclude: ["test/real-jupyter/**"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Loading the library anew for each file would take longer than most of the tests.
    isolate: false,
  },
});
