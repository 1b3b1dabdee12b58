import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Step, writeOutput } from "./step.ts";

const OUTPUT = "dist/engine.wasm";

export const engineStep: Step = {
  name: "engine",
  inputs: ["bindings/quickjs/binary/layout.ts", "bindings/quickjs/binary/patch.ts"],
  outputs: [OUTPUT],
  run: async (): Promise<void> => {
    const { patchEngine } = await import("../../bindings/quickjs/binary/patch.ts");
    const published = createRequire(import.meta.url).resolve("@jitl/quickjs-ng-wasmfile-release-sync/wasm");
    writeOutput(OUTPUT, patchEngine(readFileSync(published)));
  },
};
