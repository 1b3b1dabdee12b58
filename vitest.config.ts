import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // `.ci/run` runs these too, with `vitest.system.config.ts`.
    exclude: ["test/real-jupyter/**", "test/package/**"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Loading the library anew for each file would take longer than most of the tests.
    isolate: false,
  },
});
