import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { type Step, writeOutput } from "./step.ts";

const SOURCES = "stdlib/simd/assembly";
/** These get a second build, for runtimes with relaxed SIMD and its fused multiply-add. */
const ALSO_RELAXED = ["linalg"];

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
          const declare = (constant: string, features: string): string => {
            const binary = compile(
              `${SOURCES}/${name}/index.ts`,
              `stdlib/simd/generated/${name}.${constant}`,
              features,
            );
            return `export const ${constant}: string = "${binary.toString("base64")}";\n`;
          };
          const relaxed = ALSO_RELAXED.includes(name) ? declare("relaxedWasm", "simd,relaxed-simd") : "";
          writeOutput(output, declare("wasm", "simd") + relaxed);
        },
      };
    });
}

/** Through the command, because the compiler's declarations would replace `console` and others for all our source. */
function compile(entry: string, output: string, features: string): Buffer {
  // Warning 112 is about v128 parameters of functions that only other files of the folder call.
  const flags = [
    "-O3",
    "--enable",
    features,
    "--runtime",
    "stub",
    "--noAssert",
    "--use",
    "abort=",
    "--disableWarning",
    "112",
  ];
  const command = ["node_modules/assemblyscript/bin/asc.js", entry, "--outFile", output, ...flags];
  execFileSync(process.execPath, command, { stdio: ["ignore", 2, 2] });
  return readFileSync(output);
}
