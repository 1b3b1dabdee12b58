import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Live } from "../live/live.ts";
import type { Program } from "../model/program.ts";

/**
 * The guard at each entry. Gives the slot of each of the program's bindings, or nothing where the live values are not
 * of the kinds that it was compiled for.
 */
export function link(
  { bindings, builtIns, members, settings, callsEngine }: Program,
  live: Live,
): Handle[] | undefined {
  const slots: Handle[] = [];
  for (const { paths, type, isOptional, isAssigned, isLoopVariable } of bindings) {
    let value: Handle | undefined;
    let isWritable = isLoopVariable;
    for (const path of paths) {
      const slot = live.resolve(path);
      if (!slot || slot.value !== (value ?? slot.value)) return undefined;
      value = slot.value;
      isWritable ||= slot.isWritable;
    }
    // Two names that were two variables may now be one.
    if (value === undefined || slots.includes(value) || (isAssigned && !isWritable)) return undefined;
    if (type && !isOptional && !live.fits(type, value)) return undefined;
    slots.push(value);
  }
  const areIntact =
    builtIns.every((expectation) => live.builtIns.isIntact(...expectation)) &&
    settings.every((setting) => live.holds(setting)) &&
    members.every((name) => live.library.isIntact(name));
  return areIntact && (!callsEngine || live.builtIns.isEngineQuiet) ? slots : undefined;
}
