import { type InspectOptions, inspect } from "node:util";
import { allEntries, find } from "../../bindings/glue/map.ts";
import { isPlainObject } from "../../bindings/glue/script-values.ts";
import type { Backend } from "../../bindings/lua/backend.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import { isName } from "../../bindings/lua/names.ts";
import type { MimeBundle, Rendering } from "../api/events.ts";
import { renderRich } from "../display/rich.ts";
import type { Settings } from "../link/protocol.ts";

const MOST = { depth: 3, items: 100, bytes: 10_000, values: 10_000 };
const ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\" };

/** One printing. */
interface Walk {
  /** Whether a script's `__tostring`, and the getters of bound classes, may run. */
  runsCode: boolean;
  /** The addresses of the tables that enclose the present value. */
  open: number[];
  room: number;
}

/** Turns a script's values into Lua's own notation, and into MIME bundles for the display that is in use. */
export class Printer {
  constructor(
    private readonly backend: Backend,
    private readonly settings: Settings,
  ) {}

  inspect(value: Handle, runsCode: boolean = true): string {
    return this.text(value, { runsCode, open: [], room: runsCode ? MOST.values : MOST.items });
  }

  /** For `tostring`, which prefers a plugin's own `toString`. */
  toText(object: object): string {
    const entry = inspect.custom in object ? undefined : this.backend.entries.catalog.classOf(object);
    const method = entry && find(entry.members, "toString");
    return method?.kind === "function" ? String(method.call(object, [])) : this.textOfHost(object);
  }

  /** A library value prints itself. Of a plugin's, scripts see the properties. */
  private textOfHost(object: object): string {
    const { catalog } = this.backend.entries;
    const withProperties = (value: unknown, depth: number): unknown => {
      const entry =
        typeof value === "object" && value && !(inspect.custom in value) ? catalog.classOf(value) : undefined;
      const inner = (item: unknown): unknown => (depth < MOST.depth ? withProperties(item, depth + 1) : "…");
      if (Array.isArray(value)) return value.slice(0, MOST.items + 1).map(inner);
      if (isPlainObject(value))
        return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item)]));
      if (!entry) return value;
      const fields = [...allEntries(entry.members)].flatMap(([name, member]) =>
        member.kind === "property" ? [[name, inner(attempt(() => member.get(value)))]] : [],
      );
      const shown = Object.fromEntries(fields);
      return {
        [inspect.custom]: (_depth: number, options: InspectOptions): string =>
          `${entry.name} ${inspect(shown, options)}`,
      };
    };
    return inspect(withProperties(object, 0), { breakLength: this.settings.display.columns, depth: MOST.depth });
  }

  /** A cell's value. Undefined for `nil`, and for a value whose `__display` gives nothing. */
  renderResult(value: Handle): Rendering | undefined {
    const { engine } = this.backend;
    if (engine.kindOf(value) === "nil") return undefined;
    const method = this.metamethod(value, "__display");
    if (method === undefined) {
      const host = this.backend.boundary.objects.hostOf(value);
      const rich = host && renderRich(host, this.settings.display);
      return rich ?? { data: { "text/plain": this.inspect(value) }, metadata: {} };
    }
    const forms = engine.call(method, [value]);
    if (engine.kindOf(forms) === "nil") return undefined;
    const data = bundleOf(this.backend.reader.copy(forms));
    return { data: { ...data, "text/plain": data["text/plain"] ?? this.inspect(value) }, metadata: {} };
  }

  /** For `display`, which shows a string as it is. */
  renderDisplay(value: Handle): Rendering {
    const { engine } = this.backend;
    const isText = engine.kindOf(value) === "string";
    const rendering = isText ? undefined : this.renderResult(value);
    return (
      rendering ?? {
        data: { "text/plain": isText ? engine.bytesOf(value).toString() : this.inspect(value) },
        metadata: {},
      }
    );
  }

  private metamethod(value: Handle, name: string): Handle | undefined {
    const { engine } = this.backend;
    const metatable = engine.kindOf(value) === "table" ? engine.metatableOf(value) : engine.undefined;
    const method = metatable === engine.undefined ? metatable : engine.fieldOf(metatable, name);
    return engine.kindOf(method) === "function" ? method : undefined;
  }

  private text(value: Handle, walk: Walk): string {
    const { engine, boundary, entries } = this.backend;
    const kind = engine.kindOf(value);
    walk.room--;
    switch (kind) {
      case "number":
        return `${engine.readInteger(value) ?? floatText(engine.readNumber(value))}`;
      case "boolean":
        return `${engine.isTruthy(value)}`;
      case "string":
        return quoted(engine.bytesOf(value));
      case "userdata": {
        const host = boundary.objects.hostOf(value) ?? {};
        const name = entries.classOf(value)?.name ?? "Promise";
        return inspect.custom in host || (walk.runsCode && !(host instanceof Promise)) ? this.textOfHost(host) : name;
      }
      case "table":
        return this.tableText(this.backend.reader.unguarded(value), walk);
      default:
        return kind;
    }
  }

  private tableText(table: Handle, walk: Walk): string {
    const { engine } = this.backend;
    engine.checkInterrupt();
    const bound = this.backend.classAt(table);
    if (bound) return `class ${bound.name}`;
    const method = walk.runsCode ? this.metamethod(table, "__tostring") : undefined;
    const own = method === undefined ? engine.undefined : engine.call(method, [table]);
    if (engine.kindOf(own) === "string") return engine.bytesOf(own).subarray(0, MOST.bytes).toString();
    const address = engine.addressOf(table);
    if (walk.open.includes(address)) return "<cycle>";
    if (walk.open.length > MOST.depth || walk.room < 0) return "{…}";

    walk.open.push(address);
    const isSeveral = this.backend.isSeveral(table);
    const length = this.backend.reader.statedLengthOf(table) ?? engine.lengthOf(table);
    const items = Array.from({ length: Math.min(length, MOST.items) }, (_, index) =>
      engine.scope(() => this.text(engine.elementOf(table, index + 1), walk)),
    );
    if (length > MOST.items) items.push(`… ${length - MOST.items} more`);
    if (!isSeveral) items.push(...this.fieldTexts(table, length, walk));
    walk.open.pop();

    if (isSeveral) return items.join(items.some((item) => item.includes("\n")) ? "\n" : "\t");
    const line = items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
    const width = this.settings.display.columns - 2 * walk.open.length;
    if (!walk.runsCode || (line.length <= width && !line.includes("\n"))) return line;
    return `{\n${filled(items, width - 2).replace(/^/gm, "  ")}\n}`;
  }

  /** In alphabetical order, since a table has none. They are gathered first, as printing one may change the table. */
  private fieldTexts(table: Handle, length: number, walk: Walk): string[] {
    const { engine } = this.backend;
    const fields: [key: Handle, value: Handle][] = [];
    let more = 0;
    try {
      engine.forEach(table, (key, value) => {
        const index = engine.kindOf(key) === "number" ? engine.readNumber(key) : 0;
        if (Number.isInteger(index) && index >= 1 && index <= length) return;
        if (fields.length < MOST.items) fields.push([engine.keep(key), engine.keep(value)]);
        else more++;
      });
      const texts = fields.map(([key, value]) =>
        engine.scope(() => {
          const text = this.text(key, walk);
          return `${text[0] === '"' && isName(text.slice(1, -1)) ? text.slice(1, -1) : `[${text}]`} = ${this.text(value, walk)}`;
        }),
      );
      return [...texts.sort(), ...(more > 0 ? [`… ${more} more`] : [])];
    } finally {
      for (const kept of fields.flat()) engine.release(kept);
    }
  }
}

/** With all the digits that tell it from its neighbours. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const text = Object.is(value, -0) ? "-0" : `${value}`;
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function quoted(whole: Buffer): string {
  const bytes = whole.subarray(0, MOST.bytes);
  const text = bytes.toString();
  const isText = !text.slice(0, bytes.length < whole.length ? -1 : undefined).includes("\ufffd");
  const escaped = (unit: string): string =>
    ESCAPES[unit] ??
    [...Buffer.from(unit, isText ? "utf8" : "latin1")]
      .map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`)
      .join("");
  const body = isText
    ? text.replace(/["\\\p{Cc}]/gu, escaped)
    : bytes.toString("latin1").replace(/["\\]|[^ -~]/g, escaped);
  return `"${body}"${bytes.length < whole.length ? `… ${whole.length - bytes.length} more bytes` : ""}`;
}

/** Short elements share lines, and anything else has its own. */
function filled(items: string[], width: number): string {
  const lines: string[] = [];
  const isShort = items.every((item) => item.length < width / 3 && !/\n| = /.test(item));
  for (const item of items) {
    const joined = `${lines.at(-1)} ${item},`;
    if (isShort && lines.length > 0 && joined.length <= width) lines[lines.length - 1] = joined;
    else lines.push(`${item},`);
  }
  return lines.join("\n");
}

function bundleOf(forms: unknown): MimeBundle {
  const fits = ([type, form]: [string, unknown]): boolean =>
    /^[\w.+-]+\/[\w.+-]+$/.test(type) && typeof form === "string";
  if (!isPlainObject(forms) || !Object.entries(forms).every(fits))
    throw new TypeError('__display must return strings by MIME type, such as { ["text/html"] = "…" }');
  const parsed = Object.entries(forms).map(([type, text]) => [
    type,
    /[/+]json$/.test(type) ? JSON.parse(text as string) : text,
  ]);
  return Object.fromEntries(parsed);
}

/** A getter that fails must not keep the rest of its object from being shown. */
function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
