import { type Step, writeOutput } from "./step.ts";

const FOLDER = "kernel/display/viewers";
const OUTPUT = "kernel/generated/pages.ts";

/** Our code that runs in a notebook's page, as the text of a script each. Notebooks store it, so it is minified. */
export const pagesStep: Step = {
  name: "pages",
  inputs: [FOLDER, "stdlib/core", "stdlib/plot"],
  outputs: [OUTPUT],
  run: async (): Promise<void> => {
    const { build } = await import("esbuild");
    const lines = ["space", "pixels"].map(async (name) => {
      const { outputFiles } = await build({
        entryPoints: [`${FOLDER}/page/${name}.ts`],
        bundle: true,
        write: false,
        format: "iife",
        globalName: "page",
        target: "es2022",
        minify: true,
      });
      return `export const ${name}Page: string = ${JSON.stringify(outputFiles[0].text)};\n`;
    });
    writeOutput(OUTPUT, (await Promise.all(lines)).join(""));
  },
};
