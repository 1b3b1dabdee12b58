import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Step, writeOutput } from "./step.ts";

type Patcher = { patchEngine(published: Buffer): Uint8Array };

export const engineSteps: Step[] = [
  engineStep(
    "engine",
    "quickjs",
    "@jitl/quickjs-ng-wasmfile-release-sync/wasm",
    () => import("../../bindings/quickjs/binary/patch.ts"),
  ),
  engineStep("lua", "lua", "wasmoon/dist/glue.wasm", () => import("../../bindings/lua/binary/patch.ts")),
];

function engineStep(name: string, backend: string, published: string, load: () => Promise<Patcher>): Step {
  const folder = `bindings/${backend}/binary`;
  const output = `dist/${name}.wasm`;
  return {
    name,
    inputs: [`${folder}/layout.ts`, `${folder}/patch.ts`],
    outputs: [output],
    run: async (): Promise<void> => {
      const { patchEngine } = await load();
      writeOutput(output, patchEngine(readFileSync(createRequire(import.meta.url).resolve(published))));
    },
  };
}
