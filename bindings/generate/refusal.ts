import { relative } from "node:path";
import type ts from "typescript";

/** A module has public declarations that scripts could not use. The message lists them all. */
export class BindingError extends Error {
  override readonly name: string = "BindingError";
}

/** Why one declaration cannot be bound. `Refusals.attempt` adds its name and place. */
export class Unbindable extends Error {}

/** Gathers what cannot be bound, so that one run reports all of it. */
export class Refusals {
  private readonly lines: string[] = [];

  /** The result of `describe` in an array, which is empty if it was refused. */
  attempt<T>(name: string, declaration: ts.Node | undefined, describe: () => T): T[] {
    try {
      return [describe()];
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      const place = declaration ? `${placeOf(declaration.getSourceFile(), declaration.getStart())}: ` : "";
      this.lines.push(`${place}cannot bind ${name}: ${error.message}`);
      return [];
    }
  }

  throwIfAny(): void {
    if (this.lines.length === 0) return;
    throw new BindingError([...this.lines, "Change each of these, or hide it with /** @internal */."].join("\n"));
  }
}

export function placeOf(file: ts.SourceFile, position: number): string {
  const near = relative(process.cwd(), file.fileName);
  return `${near.startsWith("..") ? file.fileName : near}:${file.getLineAndCharacterOfPosition(position).line + 1}`;
}
