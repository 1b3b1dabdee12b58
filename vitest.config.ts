import { defineConfig } from "vitest/config";
import { libraryCheckWriter } from "./scripts/build/option-checks.ts";
import { reporters } from "./test/support/no-skips.ts";

const withOptionChecks = await libraryCheckWriter();

export default defineConfig({
  plugins: [
    {
      // Tests import the library's source, which must check options as the package does.
      name: "option-checks",
      enforce: "pre",
      transform: (source, path) => (/\/stdlib\/.*(?<!\.test)\.ts$/.test(path) ? withOptionChecks(source) : undefined),
    },
  ],
  test: {
    include: ["test/**/*.test.ts"],
    // `.ci/run` runs these too, with `vitest.system.config.ts`.
    exclude: ["test/real-jupyter/**", "test/package/**"],
    reporters,
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Loading the library anew for each file would take longer than most of the tests.
    isolate: false,
  },
});
