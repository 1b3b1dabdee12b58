import type { Side } from "../../../bindings/backend/slips.ts";
import { acceptsArguments } from "../../../bindings/glue/check-call.ts";
import { allEntries, type ClassEntry, find } from "../../../bindings/glue/map.ts";
import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { Place, Places } from "../sources/places.ts";
import { textAround } from "../sources/traces.ts";
import { suggestion } from "./hints.ts";

/** A method with which a library value says what to write in place of a name that it lacks. */
const IN_PLACE_OF = Symbol.for("glue.inPlaceOf");

type Classes = Pick<Backend, "catalog" | "checker" | "objects">;

/**
 * A member that a library value lacks is `undefined`, as on any object. The error comes a step later, when the engine no
 * longer knows the value or the name, so the source is asked what the member is read for.
 */
export class MissingMembers {
  private latest: { entry: ClassEntry; name: string; place: Place } | undefined;
  /** The places that do not call the member, which a loop may pass often. */
  private readonly harmless: WeakSet<Place> = new WeakSet();

  constructor(
    private readonly places: Places,
    private readonly classes: Classes,
    private readonly advise: (message: string) => void,
  ) {}

  /** Throws if the member is about to be called. */
  note(entry: ClassEntry, object: Handle, name: string): void {
    const place = this.places.hereIfCheap();
    this.latest = { entry, name, place };
    if (this.harmless.has(place)) return;
    const { owner, after } = textAround(place());
    const host = this.classes.objects.hostOf(object) as { [IN_PLACE_OF]?(name: string): string | undefined };
    const meant = host[IN_PLACE_OF]?.(name);
    if (!after.startsWith(name) || !/^[ \t]*\(/.test(after.slice(name.length))) {
      if (meant) return void this.advise(`${entry.name} has no member ${name}. Write ${meant}`);
      this.harmless.add(place);
      return;
    }
    if (meant) throw new TypeError(`${owner}${name} is not a function. Write ${meant}`);
    const other = this.classThatHas(name, object);
    const hint = other
      ? `. ${entry.name} has no member ${name}, but ${other.name} has: make one with ${other.name}.from(${owner.slice(0, -1) || "…"})`
      : suggestionFor(entry, name);
    throw new TypeError(`${owner}${name} is not a function${hint}`);
  }

  whyUndefined(side: Side): string | undefined {
    const operator = this.places.here()();
    if (!this.latest || this.latest.place()?.text !== operator?.text) return undefined;
    const { entry, name } = this.latest;
    const { before, after } = textAround(operator);
    const written = side === "left" ? /\.([\w$]+)[\s)]*$/.exec(before) : /^[^\w$]+[\w$.]*\.([\w$]+)/.exec(after);
    return written?.[1] === name ? `${entry.name} has no member ${name}${suggestionFor(entry, name)}` : undefined;
  }

  /** One whose `from` takes the object. Of a family such as `Channel` and `Channel8`, the plainest name is the usual one. */
  private classThatHas(name: string, object: Handle): ClassEntry | undefined {
    const { catalog, checker, objects } = this.classes;
    const fitting = [...catalog.classes].filter(({ abstract, members, statics }) => {
      const from = !abstract && find(members, name)?.kind === "function" ? find(statics, "from") : undefined;
      return from?.kind === "function" && acceptsArguments(from.signatures, [objects.hostOf(object)], checker);
    });
    return fitting.sort((a, b) => a.name.length - b.name.length)[0];
  }
}

function suggestionFor({ members }: ClassEntry, name: string): string {
  return suggestion(name, [...allEntries(members).keys()]);
}
