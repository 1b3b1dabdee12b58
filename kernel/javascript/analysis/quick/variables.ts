import type { Live } from "../../../link/live.ts";
import { liveShape, type Shape } from "./shapes.ts";

/** The user's globals, looked up by name as they are needed, so that the cost does not grow with their number. */
export class Variables {
  /** The last that was seen of each, which still serves while a cell runs. */
  private readonly types: Map<string, string> = new Map();
  private readonly shapes: Map<string, Shape | undefined> = new Map();
  /** The names that have been looked up since the last cell. */
  private readonly fresh: Set<string> = new Set();

  constructor(private readonly live: Live) {}

  /** Call it when a cell has run. */
  expire(): void {
    this.fresh.clear();
    this.shapes.clear();
  }

  /** The type of each of these names that the user has defined. */
  async typesOf(names: string[]): Promise<Map<string, string>> {
    const stale = names.filter((name) => !this.fresh.has(name));
    // While a cell runs, `members` says so at once, where `variables` would wait. `NaN` is always there, and small.
    if (stale.length > 0 && (await this.live.members(["NaN"]))) {
      const found = await this.live.variables(stale);
      // The last result is not listed among the variables.
      const last = stale.includes("_") ? await this.live.members(["_"]) : undefined;
      for (const name of stale) {
        this.fresh.add(name);
        this.types.delete(name);
      }
      for (const { name, type } of found) this.types.set(name, type);
      if (last) this.types.set("_", last.type);
    }
    return new Map(names.flatMap((name) => (this.types.has(name) ? [[name, this.types.get(name) as string]] : [])));
  }

  async has(name: string): Promise<boolean> {
    return (await this.typesOf([name])).size > 0;
  }

  /** As `typesOf`, with what is inside the arrays and objects among `explored`. */
  async shapesOf(names: string[], explored: string[]): Promise<Map<string, Shape>> {
    const shapes: Map<string, Shape> = await this.typesOf(names);
    for (const name of explored.filter((one) => shapes.get(one) === "Array" || shapes.get(one) === "Object")) {
      if (!this.shapes.has(name)) this.shapes.set(name, await liveShape(this.live, [name]));
      const shape = this.shapes.get(name);
      if (shape) shapes.set(name, shape);
    }
    return shapes;
  }

  /** The shape of `Out`, with only the results that the code names. */
  async resultsIn(code: string): Promise<Shape | undefined> {
    const fields: [string, Shape][] = [];
    for (const count of new Set(code.match(/(?<=\bOut\[)\d+(?=\])/g))) {
      const shape = await liveShape(this.live, ["Out", count]);
      if (shape) fields.push([count, shape]);
    }
    return fields.length > 0 ? { fields } : undefined;
  }
}
