import { readdirSync } from "node:fs";
import { type Step, writeOutput } from "./step.ts";

const SOURCES = "stdlib/compute/assembly";
/** The folder whose files the others may import. */
const SHARED = "shared";
/** These get a second build, for runtimes with relaxed SIMD and its fused multiply-add. */
const ALSO_RELAXED = ["linalg"];
/** Warning 112 is about v128 parameters of functions that only other files of the folder call. */
const FLAGS = "-O3 --runtime stub --noAssert --use abort= --disableWarning 112".split(" ");
/** Not imported by a literal, because its declarations would replace `console` and others for all our source. */
const COMPILER: string = "assemblyscript/asc";

interface Compiler {
  main(
    args: string[],
    options: { stderr: NodeJS.WritableStream; writeFile(name: string, content: Uint8Array): void },
  ): Promise<{ error: Error | null }>;
}

/** One Wasm module for each folder of AssemblyScript, embedded as text so that `stdlib` needs no file to load it. */
export function simdSteps(): Step[] {
  return readdirSync(SOURCES, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== SHARED)
    .map(({ name }) => {
      const output = `stdlib/compute/generated/${name}.ts`;
      return {
        name: `simd-${name}`,
        inputs: [`${SOURCES}/${name}`, `${SOURCES}/${SHARED}`],
        outputs: [output],
        run: async (): Promise<void> => {
          const declare = async (constant: string, features: string): Promise<string> => {
            const binary = await compile(`${SOURCES}/${name}/index.ts`, features);
            return `export const ${constant}: string = "${binary.toString("base64")}";\n`;
          };
          const relaxed = ALSO_RELAXED.includes(name) ? await declare("relaxedWasm", "simd,relaxed-simd") : "";
          writeOutput(output, (await declare("wasm", "simd")) + relaxed);
        },
      };
    });
}

async function compile(entry: string, features: string): Promise<Buffer> {
  const compiler: Compiler = await import(COMPILER);
  let binary = Buffer.alloc(0);
  const { error } = await compiler.main([entry, "--outFile", "out.wasm", "--enable", features, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name, content) => {
      binary = Buffer.from(content);
    },
  });
  if (error) throw error;
  return binary;
}
