import { readdirSync } from "node:fs";
import { type Step, writeOutput } from "./step.ts";

const SOURCES = "stdlib/compute/assembly";
/** The folder whose files the others may import. */
const SHARED = "shared";
/** These get a second build, for runtimes with relaxed SIMD and its fused multiply-add. */
const ALSO_RELAXED = ["linalg"];
/** Warning 112 is about v128 parameters of functions that only other files of the folder call. */
const FLAGS = "-O3 --runtime stub --noAssert --use abort= --disableWarning 112".split(" ");
/**
 * Small jobs fit without growth. Growing a memory detaches its buffer, after which V8 checks for that in every loop over
 * any typed array.
 */
const INITIAL_PAGES: Record<string, number> = { usual: 5, runs: 9 };
/** Not imported by a literal, because its declarations would replace `console` and others for all our source. */
const COMPILER: string = "assemblyscript/asc";

/**
 * Kernels inline one loop with several constants, to get loops without decisions. Unless the constants are folded
 * first, the optimiser finds the copies alike and merges them again, which makes them up to four times slower.
 */
const FOLD_CONSTANTS = {
  afterCompile: (module: { runPasses(passes: string[]): void }): void => module.runPasses(["precompute-propagate"]),
};

interface Compiler {
  main(
    args: string[],
    options: {
      stderr: NodeJS.WritableStream;
      transforms: (typeof FOLD_CONSTANTS)[];
      writeFile(name: string, content: Uint8Array | string): void;
    },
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
        run: async (): Promise<void> => writeOutput(output, await moduleSource(name)),
      };
    });
}

/** For the folder `image`: the module `imageSimd`, and `ImageKernels`, the type of its exports. */
async function moduleSource(name: string): Promise<string> {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Kernels`;
  const declare = (constant: string, base64: string): string =>
    `export const ${constant}: SimdModule<${type}> = new SimdModule("${base64}");\n`;
  const { base64, declarations } = await compile(name, "simd");
  // The compiler describes its own wrapper. Without that, a `bool` comes back as a number.
  const exported = declarations
    .replaceAll("export declare", "export")
    .replaceAll("): boolean;", "): number;")
    // Users who have only Node's types have no `WebAssembly`.
    .replace("WebAssembly.Memory", 'import("../workspace.ts").ModuleExports["memory"]');
  const parts = [
    'import { SimdModule } from "../simd-module.ts";\n',
    `declare namespace kernels {\n${exported}}\n`,
    `export type ${type} = typeof kernels;\n`,
    declare(`${name}Simd`, base64),
  ];
  if (ALSO_RELAXED.includes(name)) {
    parts.push(declare(`${name}RelaxedSimd`, (await compile(name, "simd,relaxed-simd")).base64));
  }
  return parts.join("");
}

async function compile(name: string, features: string): Promise<{ base64: string; declarations: string }> {
  const compiler: Compiler = await import(COMPILER);
  const entries = [`${SOURCES}/${name}/index.ts`, `${SOURCES}/${SHARED}/heap.ts`];
  const pages = INITIAL_PAGES[name] ?? INITIAL_PAGES.usual;
  const options = `--outFile out.wasm --bindings esm --enable ${features} --initialMemory ${pages}`.split(" ");
  const outputs: Record<string, Buffer> = {};
  const { error } = await compiler.main([...entries, ...options, ...FLAGS], {
    stderr: process.stderr,
    transforms: [FOLD_CONSTANTS],
    writeFile: (file, content) => {
      outputs[file] = Buffer.from(content);
    },
  });
  if (error) throw error;
  return { base64: outputs["out.wasm"].toString("base64"), declarations: outputs["out.d.ts"].toString() };
}
