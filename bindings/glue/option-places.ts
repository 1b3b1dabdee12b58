import type { Description } from "./description.ts";
import type { Field, Signature, Type } from "./type.ts";

/** An argument that holds options, and their names. */
export interface OptionPlace {
  index: number;
  names: string[];
}

/** Whether other keys than `fields` are refused: in a parameter called `options`, and wherever no field is required. */
export function isClosed(fields: Field[], isOptions: boolean): boolean {
  return fields.length > 0 && (isOptions || fields.every((field) => field.optional));
}

/** Where a module takes options, by the function's label: `plot`, `Matrix.solve` or `new Kernel1D`. */
export function optionPlaces({ entries, types }: Description): Record<string, OptionPlace[]> {
  const aliases = new Map(types);
  const namesIn = (type: Type | undefined, isOptions: boolean): string[] => {
    if (type?.kind === "named") return namesIn(aliases.get(type.name)?.type, isOptions);
    if (type?.kind === "union") return type.options.flatMap((one) => namesIn(one, isOptions));
    return type?.kind === "object" && isClosed(type.fields, isOptions) ? type.fields.map(({ name }) => name) : [];
  };
  const places: Record<string, OptionPlace[]> = {};
  const add = (label: string, signatures: Signature[]): void => {
    for (let index = 0; signatures.some(({ parameters }) => index < parameters.length); index++) {
      const overloads = signatures.flatMap(({ parameters }) => parameters[index] ?? []);
      const names = new Set(overloads.flatMap(({ name, type }) => namesIn(type, name === "options")));
      if (names.size > 0) places[label] = [...(places[label] ?? []), { index, names: [...names] }];
    }
  };
  for (const entry of entries) {
    if (entry.kind === "function") add(entry.name, entry.signatures);
    if (entry.kind !== "class") continue;
    add(`new ${entry.name}`, entry.construct ?? []);
    for (const member of [...entry.members, ...entry.statics]) {
      if (member.kind === "function") add(`${entry.name}.${member.name}`, member.signatures);
    }
  }
  return places;
}
