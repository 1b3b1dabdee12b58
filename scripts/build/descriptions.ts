import type { Described } from "../../bindings/glue/description.ts";
import { optionPlaces } from "../../bindings/glue/option-places.ts";
import { habitsStep } from "./habits.ts";
import { optionPlacesFile } from "./option-checks.ts";
import { type Step, writeOutput } from "./step.ts";

/** The description of `stdlib`, from which the kernel makes the library's map, that of the script built-ins, and the manual's names. */
export function descriptionSteps(): Step[] {
  return [
    descriptionStep("library", "stdlib/index.ts", ["stdlib"]),
    descriptionStep("builtins", "kernel/javascript/guest/globals.ts", ["kernel/javascript/guest"]),
    habitsStep,
  ];
}

function descriptionStep(name: string, module: string, inputs: string[]): Step {
  const output = `kernel/generated/${name}.ts`;
  return {
    name: `describe-${name}`,
    inputs: [...inputs, "bindings/generate", "bindings/glue"],
    outputs: [output, optionPlacesFile(name)],
    run: async (): Promise<void> => {
      const { describeModule } = await import("../../bindings/generate/describe-module.ts");
      const { description } = describeModule(module);
      writeOutput(optionPlacesFile(name), JSON.stringify(optionPlaces(description)));
      const { entries, ...rest } = description;
      const lines = [
        'import type { Description } from "../../bindings/glue/description.ts";',
        `export const describe = (): Description => ({ ...${parsed(rest)}, entries: [`,
        ...entries.map((entry) => `${entrySource(entry)},`),
        "] });\n",
      ];
      writeOutput(output, lines.join("\n"));
    },
  };
}

/** Members are most of the description, and a script uses few classes, so they are parsed when they are read. */
function entrySource(entry: Described): string {
  if (entry.kind !== "class") return parsed(entry);
  const { members, statics, ...rest } = entry;
  const getters = `get members() { return ${parsed(members)}; }, get statics() { return ${parsed(statics)}; }`;
  return `{ ...${parsed(rest)}, ${getters} }`;
}

/** `JSON.parse` is quicker than an object literal. */
function parsed(value: unknown): string {
  return `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;
}
