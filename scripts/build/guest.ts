import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { builtinCheckWriter } from "./option-checks.ts";
import { type Step, writeOutput } from "./step.ts";

const checkBuiltinOptions: Plugin = {
  name: "check-builtin-options",
  setup: async (build) => {
    const withOptionChecks = await builtinCheckWriter();
    build.onLoad({ filter: /[\\/]javascript[\\/]guest[\\/][^\\/]*\.ts$/ }, ({ path }) => ({
      contents: withOptionChecks(readFileSync(path, "utf8")),
      loader: "ts",
    }));
  },
};

/** Our code that runs inside the engine, as the text of one expression each. */
export const guestSteps: Step[] = ["bindings/quickjs", "kernel/javascript"].map((folder) => {
  const output = `${folder}/generated/guest.ts`;
  return {
    name: `guest-${folder.split("/")[0]}`,
    inputs: ["bindings/quickjs/guest", `${folder}/guest`],
    outputs: [output],
    run: async (): Promise<void> => {
      const { build } = await import("esbuild");
      const { outputFiles } = await build({
        entryPoints: [`${folder}/guest/index.ts`],
        bundle: true,
        write: false,
        format: "iife",
        globalName: "exported",
        target: "es2023",
        minifyWhitespace: true,
        minifySyntax: true,
        plugins: [checkBuiltinOptions],
      });
      const source = `(() => { "use strict"; ${outputFiles[0].text} return exported; })()`;
      writeOutput(output, `export const source: string = ${JSON.stringify(source)};\n`);
    },
  };
});
