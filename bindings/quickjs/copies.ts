import { isDeepStrictEqual } from "node:util";
import type { Boundary, Copies, PropertyAccess } from "../backend/boundary.ts";
import { applyChange, contentOf, replacing, type Watched, watch } from "../backend/changes.ts";
import type { Handle } from "./binary/engine.ts";
import type { FromGuest } from "./from-guest.ts";
import type { Support } from "./support.ts";
import type { ToGuest } from "./to-guest.ts";

/** What the host writes into an argument arrives, and so does what a script writes into a property's copy. */
export class WatchedCopies implements Copies<Handle> {
  private hasChanges: boolean = false;

  constructor(
    private readonly support: Support,
    private readonly boundary: Boundary<Handle>,
    private readonly reader: FromGuest,
    private readonly writer: ToGuest,
  ) {}

  ofProperty(value: object, label: string, access?: PropertyAccess): Handle {
    const built = new Map<object, Handle>();
    const root = this.writer.write(value, built);
    const copies = [...built].filter(([data]) => !(data instanceof Error || data instanceof Promise));
    if (copies.length === 0) return root;
    const list = this.listOf(copies.map(([, copy]) => copy));
    const steps = access
      ? this.stepsOfChange(
          label,
          access,
          copies.map(([data]) => data),
        )
      : [];
    return this.support.call("guard", this.writer.write(label), root, list, ...steps);
  }

  settle(except?: Handle): void {
    if (!this.hasChanges) return;
    // An assignment may lead here again.
    this.hasChanges = false;
    try {
      this.support.call("assignChanges", except ?? this.support.engine.undefined);
    } catch (error) {
      this.hasChanges = true;
      throw error;
    }
  }

  lend(values: Handle[], check: (args: unknown[]) => unknown[], call: (args: unknown[]) => unknown): Handle {
    const { support, boundary } = this;
    const origins = new Map<unknown, Handle>();
    const given = this.reader.readAll(values, origins);
    const args = check(given);
    const watched = watch(given, args);
    const originals = watched.map(({ source }) => origins.get(source));
    const result = call(args);
    if (!(result instanceof Promise) || watched.length === 0) return this.finish(watched, originals, result);
    // The guest keeps the originals meanwhile, so nothing is left behind if it never gets to the end.
    let outcome: unknown;
    const settled = result.then((value) => {
      outcome = value;
    });
    const finish = boundary.newFunction("finish", (_self, _argc, list) =>
      this.finish(
        watched,
        originals.map((was, index) => was && support.engine.getElement(list, index)),
        outcome,
      ),
    );
    const list = this.listOf(originals.map((one) => one ?? support.engine.undefined));
    return support.call("finishAfter", this.writer.write(settled), finish, list);
  }

  /** What a guard calls before the first change of its copy, and after the last. */
  private stepsOfChange(label: string, { get, set }: PropertyAccess, originals: object[]): Handle[] {
    const { boundary } = this;
    const begin = boundary.newFunction("begin", (_self, _argc, copy) => {
      if (!isDeepStrictEqual(boundary.convert.toHost(copy), get())) {
        throw new TypeError(`${label} gave a copy, and has changed since. Read it again before you change it`);
      }
      this.hasChanges = true;
      return boundary.guest.undefined;
    });
    const assign = boundary.newFunction("assign", (_self, _argc, argv) => {
      const [changed, parts] = this.reader.readAll([argv, boundary.guest.argumentAt(argv, 1)], new Map());
      const own = new Map<unknown, object>((parts as object[]).map((part, place) => [part, originals[place]]));
      const makeInPlace = (): void => {
        for (const [part, original] of own)
          applyChange(original, contentOf(original), replacing(contentOf(part as object), own));
      };
      set(changed, own.has(changed) ? makeInPlace : undefined);
      return boundary.guest.undefined;
    });
    return [begin, assign];
  }

  /** Where an argument, or a part of one, turns up in the changes or the result, the script gets its own object. */
  private finish(watched: Watched[], originals: (Handle | undefined)[], result: unknown): Handle {
    const { support, writer } = this;
    const built = new Map<object, Handle>();
    for (const [index, original] of originals.entries()) if (original) built.set(watched[index].data, original);
    for (const { data, change } of watched) {
      const found = change();
      if (!found) continue;
      const original = built.get(data);
      if (!original)
        throw new TypeError(
          "The call changes data inside an instance of the script's, which cannot arrive: pass a plain object",
        );
      if (found === "whole") {
        const isCollection = data instanceof Map || data instanceof Set;
        support.call("refill", original, isCollection ? writer.write([...data.entries()], built) : writer.write(data));
      } else {
        const parts = [found.keys, found.values, found.removed, found.length];
        support.call("patch", original, ...parts.map((part) => writer.write(part, built)));
      }
    }
    return writer.write(result, built);
  }

  private listOf(values: Handle[]): Handle {
    const list = this.support.call("newArray");
    for (const value of values) this.support.call("append", list, value);
    return list;
  }
}
