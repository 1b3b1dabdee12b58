import { defineConfig } from "vitest/config";

// Needs Debian's python3-jupyter-kernel-test, python3-nbclient, jupyter-notebook and chromium. Nothing here skips.
export default defineConfig({
  test: {
    include: ["test/real-jupyter/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
  },
});
