import { type Step, writeOutput } from "./step.ts";

/** The description of `stdlib`, from which the kernel makes the library's map, and that of the script built-ins. */
export function descriptionSteps(): Step[] {
  return [
    descriptionStep("library", "stdlib/index.ts", ["stdlib"]),
    descriptionStep("builtins", "kernel/guest/globals.ts", ["kernel/guest"]),
  ];
}

function descriptionStep(name: string, module: string, inputs: string[]): Step {
  const output = `kernel/generated/${name}.ts`;
  return {
    name: `describe-${name}`,
    inputs: [...inputs, "bindings/generate", "bindings/glue"],
    outputs: [output],
    run: async (): Promise<void> => {
      const { describeModule } = await import("../../bindings/generate/describe-module.ts");
      // As text, because JSON.parse is quicker at start-up than an object literal.
      const json = JSON.stringify(describeModule(module).description);
      writeOutput(output, `export const json: string = ${JSON.stringify(json)};\n`);
    },
  };
}
