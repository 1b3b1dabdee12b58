/** CI has all that any test needs, so a skip there means that a check was lost. */
const noSkips = {
  onTestRunEnd(modules) {
    for (const test of modules.flatMap((module) => [...module.children.allTests("skipped")])) {
      console.error(`No test may be skipped in CI: ${test.module.relativeModuleId} > ${test.fullName}`);
      process.exitCode = 1;
    }
  },
};

export const reporters = process.env.CI === "true" ? ["default", noSkips] : ["default"];
