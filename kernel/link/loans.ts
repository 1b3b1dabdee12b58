// Data crosses between the threads as a copy. What is written into the copy of an argument or of a property goes back.
import { applyChange, type Content, contentOf, holds, replacing } from "../../bindings/backend/changes.ts";
import type { ClassEntry, Entry, FunctionEntry, GlueMap, PropertyEntry } from "../../bindings/glue/map.ts";

/** What parts held and hold, by their place in a list that both threads have. In it, `names` stand for the parts. */
export interface Report {
  names: object[];
  changes: [place: number, before: Content, after?: Content][];
  result?: unknown;
}

/** The parts of a copy, and what they held when it came. */
export class Loan {
  private readonly contents: Content[];
  /** The places of the parts that can change. */
  private readonly places: number[];

  constructor(readonly parts: object[]) {
    this.contents = parts.map(contentOf);
    this.places = [...parts.keys()].filter((place) => !isFixed(parts[place]));
  }

  get hasChanged(): boolean {
    for (const place of this.places) if (!holds(this.parts[place], this.contents[place])) return true;
    return false;
  }

  /** With `isWhole` it has the parts that have not changed, too. */
  report(result?: unknown, isWhole: boolean = false): Report {
    const changed = this.parts.map((part, place) => !holds(part, this.contents[place]));
    const needsNames = isWhole || changed.includes(true) || this.parts.includes(result as object);
    const names = new Map<unknown, object>(needsNames ? this.parts.map((part) => [part, {}]) : []);
    const changes = this.parts.flatMap((part, place): Report["changes"] => {
      if (!changed[place] && !isWhole) return [];
      const after = changed[place] ? replacing(contentOf(part), names) : undefined;
      return [[place, replacing(this.contents[place], names), after]];
    });
    return { names: [...names.values()], changes, result: names.get(result) ?? result };
  }
}

/** Of a vector or a matrix, only the elements can change. Scripts may hold thousands, so the rest is not looked at. */
function isFixed(part: object): boolean {
  return "rowStride" in part || ("grid" in part && Object.keys(part).length === 1);
}

/** Whether the originals hold what a whole report says that their copies held. */
export function areAsReported(parts: object[], { names, changes }: Report): boolean {
  const named = byName(parts, names);
  // These come back as copies.
  const isAlike = (one: unknown): boolean => typeof one === "function" || one instanceof Error || one instanceof RegExp;
  return (
    names.length === parts.length &&
    changes.every(([place, before]) => holds(parts[place], replacing(before, named), isAlike))
  );
}

/** Makes the changes in the originals, and gives the result. */
export function carryOut({ names, changes, result }: Report, parts: object[]): unknown {
  const named = byName(parts, names);
  for (const [place, before, after] of changes) {
    if (after) applyChange(parts[place], replacing(before, named), replacing(after, named));
  }
  return named.get(result) ?? result;
}

function byName(parts: object[], names: object[]): Map<unknown, object> {
  return new Map(names.map((name, place) => [name, parts[place]]));
}

/** Goes on with a value at once, or when its promise is fulfilled. */
export function whenReady(value: unknown, next: (value: unknown) => unknown): unknown {
  return typeof (value as Promise<unknown> | undefined)?.then === "function"
    ? Promise.resolve(value).then(next)
    : next(value);
}

/** Each thread puts its end of the loans around the functions and properties that it describes, or has described. */
export interface LoanEnd {
  function(entry: FunctionEntry): FunctionEntry;
  property(entry: PropertyEntry, name: string): PropertyEntry;
}

export function mapWithLoans(map: GlueMap, end: LoanEnd): GlueMap {
  const lending = <Given extends Entry | undefined>(entry: Given, name: string): Given | Entry => {
    if (entry?.kind === "function") return end.function(entry);
    return entry?.kind === "property" ? end.property(entry, name) : entry;
  };
  const next = map.extends;
  return {
    ...map,
    entries: new Map([...map.entries].map(([name, entry]) => [name, lending(entry, name)])),
    extends: typeof next === "function" ? (name) => lending(next(name), name) : next,
  };
}

/** The maps of a class that was found by reflection are its own, and cross with it. */
export function classWithLoans(entry: ClassEntry, end: LoanEnd): ClassEntry {
  const { construct, members, fields } = entry;
  return {
    ...entry,
    construct: construct && end.function(construct),
    members: fields ? mapWithLoans(members, end) : members,
  };
}
