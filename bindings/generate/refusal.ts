import { relative } from "node:path";
import type ts from "typescript";
import type { Refusal } from "../glue/description.ts";

/** A module has public declarations that scripts could not use. The message lists them all. */
export class BindingError extends Error {
  override readonly name: string = "BindingError";
}

/** Why one declaration cannot be bound. `Refusals.attempt` adds its name and place. */
export class Unbindable extends Error {}

/** Gathers what cannot be bound, so that one run reports all of it. */
export class Refusals {
  readonly all: Refusal[] = [];

  /** With `isLenient`, a declaration is bound without those of its alternatives that cannot be. */
  constructor(readonly isLenient: boolean) {}

  /** The result of `describe`, or nothing where that can be done without. */
  tolerate<T>(describe: () => T): T | undefined {
    try {
      return describe();
    } catch (error) {
      if (this.isLenient && error instanceof Unbindable) return undefined;
      throw error;
    }
  }

  /** The options of a union, or overloads. If none that `counts` is left, the first refusal stands. */
  alternatives<T, D>(all: readonly T[], describe: (one: T) => D, counts: (one: D) => boolean = () => true): D[] {
    const described = all.map((one) => this.tolerate(() => describe(one)));
    const kept = described.filter((one) => one !== undefined);
    return kept.length === all.length || kept.some(counts) ? kept : all.map(describe);
  }

  /** The result of `describe` in an array, which is empty if it was refused. */
  attempt<T>(name: string, declaration: ts.Node | undefined, describe: () => T): T[] {
    try {
      return [describe()];
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      this.add(name, declaration, error.message);
      return [];
    }
  }

  add(name: string, declaration: ts.Node | undefined, reason: string): void {
    const place = declaration ? `${placeOf(declaration.getSourceFile(), declaration.getStart())}: ` : "";
    this.all.push({ name, text: `${place}cannot bind ${name}: ${reason}` });
  }

  throwIfAny(): void {
    if (this.all.length === 0) return;
    throw new BindingError(
      [...this.all.map(({ text }) => text), "Change each of these, or hide it with /** @internal */."].join("\n"),
    );
  }
}

export function placeOf(file: ts.SourceFile, position: number): string {
  const near = relative(process.cwd(), file.fileName);
  return `${near.startsWith("..") ? file.fileName : near}:${file.getLineAndCharacterOfPosition(position).line + 1}`;
}
