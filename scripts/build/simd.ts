import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { type Step, writeOutput } from "./step.ts";

const SOURCES = "stdlib/simd/assembly";

/** One Wasm module for each folder of AssemblyScript, embedded as text so that `stdlib` needs no file to load it. */
export function simdSteps(): Step[] {
  return readdirSync(SOURCES, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => {
      const output = `stdlib/simd/generated/${name}.ts`;
      return {
        name: `simd-${name}`,
        inputs: [`${SOURCES}/${name}`],
        outputs: [output],
        run: async (): Promise<void> => {
          const binary = compile(`${SOURCES}/${name}/index.ts`, `stdlib/simd/generated/${name}.wasm`);
          writeOutput(output, `export const wasm: string = "${binary.toString("base64")}";\n`);
        },
      };
    });
}

/** Through the command, because the compiler's declarations would replace `console` and others for all our source. */
function compile(entry: string, output: string): Buffer {
  const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
  const command = ["node_modules/assemblyscript/bin/asc.js", entry, "--outFile", output, ...flags];
  execFileSync(process.execPath, command, { stdio: ["ignore", 2, 2] });
  return readFileSync(output);
}
