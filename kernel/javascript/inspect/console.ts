import { formatWithOptions, type InspectOptions } from "node:util";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { checkOptions } from "../../../common/options.ts";
import { advise } from "../../../stdlib/core/host.ts";
import { Matrix } from "../../../stdlib/index.ts";
import type { Output } from "../../runtime/output.ts";
import { formatDuration } from "../../runtime/timing.ts";
import type { Traces } from "../sources/traces.ts";
import type { Mirror } from "./mirror.ts";
import type { Printer } from "./printer.ts";
import { MOST_TABLE_ROWS, tableOf } from "./table.ts";

const DEEPEST_GROUP = 40;
const LABEL_BYTES = 128;
const DIR_OPTIONS =
  "depth maxArrayLength maxStringLength breakLength compact sorted numericSeparator colors customInspect".split(" ");
/** Node has these too, but a mirror does not hold what they would show. */
const UNMIRRORED = ["showHidden", "showProxy", "getters"];
/** As many values as one printing shows. */
const MOST_DIR_ITEMS = 30_000;

type Stream = "stdout" | "stderr";

/** The host's side of a script's `console`. */
export class ScriptConsole {
  private indent: string = "";
  private readonly counts: Map<string, number> = new Map();
  private readonly stopwatches: Map<string, number> = new Map();

  constructor(
    private readonly printer: Printer,
    private readonly traces: Traces,
    private readonly output: Output,
  ) {}

  call(method: string, values: Handle[]): void {
    const { engine, guest } = this.printer.reflector;
    const [first = engine.undefined, second = engine.undefined] = values;
    switch (method) {
      case "error":
      case "warn":
        this.print("stderr", this.format(values));
        break;
      case "assert":
        if (!guest.test("isTruthy", first)) {
          this.print("stderr", `Assertion failed${values.length > 1 ? `: ${this.format(values.slice(1))}` : ""}`);
        }
        break;
      case "trace":
        this.print(
          "stderr",
          this.traces.stackText("Trace", this.format(values), engine.readString(guest.call("rawStack"))),
        );
        break;
      case "dir":
        this.print("stdout", this.printer.inspect(first, dirOptions(Object(this.mirror().of(second, 0)))));
        break;
      case "table":
        this.table(first, second);
        break;
      case "group":
        if (values.length > 0) this.print("stdout", this.format(values));
        this.indent = `${this.indent}  `.slice(0, 2 * DEEPEST_GROUP);
        break;
      case "groupEnd":
        this.indent = this.indent.slice(2);
        break;
      default:
        if (/^(time|count)/.test(method)) this.measure(method, first, values.slice(1));
        else this.print("stdout", this.format(values));
    }
  }

  private measure(method: string, name: Handle, values: Handle[]): void {
    const { engine, backend } = this.printer.reflector;
    const label = engine.typeOf(name) === "undefined" ? "default" : backend.support.textOf(name);
    backend.host.reserve(LABEL_BYTES + label.length);
    const start = this.stopwatches.get(label);
    if (method === "count") {
      this.counts.set(label, (this.counts.get(label) ?? 0) + 1);
      this.print("stdout", `${label}: ${this.counts.get(label)}`);
    } else if (method === "countReset") {
      this.counts.delete(label);
    } else if (method === "time") {
      this.stopwatches.set(label, performance.now());
    } else if (start === undefined) {
      this.print("stderr", `Warning: console.time("${label}") has not been called`);
    } else {
      if (method === "timeEnd") this.stopwatches.delete(label);
      const elapsed = formatDuration(performance.now() - start).replace(" ", "");
      this.print("stdout", `${label}: ${elapsed}${values.length > 0 ? ` ${this.format(values)}` : ""}`);
    }
  }

  private table(data: Handle, columns: Handle): void {
    const { backend, engine } = this.printer.reflector;
    const host = backend.objects.hostOf(data);
    const isSmallMatrix = host instanceof Matrix && host.rows <= MOST_TABLE_ROWS && host.cols <= 100;
    const isTabular = host ? isSmallMatrix : engine.typeOf(data) === "object";
    const rows = isTabular && (isSmallMatrix ? host.toArray() : this.mirror(MOST_TABLE_ROWS).of(data));
    const names = this.mirror().of(columns, 0) as string[] | undefined;
    const text = rows ? tableOf(rows, names, () => backend.checkInterrupt()) : undefined;
    this.print("stdout", text ?? this.format([data]));
  }

  private format(values: Handle[]): string {
    const { engine } = this.printer.reflector;
    const template = values.length > 1 && engine.typeOf(values[0]) === "string" ? engine.readString(values[0]) : "";
    const specifiers = (template.match(/%[%sdifjoOc]/g) ?? []).filter((specifier) => specifier !== "%%");
    const mirror = this.mirror();
    const mirrors = values.map((value, index) => this.argumentFor(specifiers[index - 1], value, mirror));
    return formatWithOptions(this.printer.inspectOptions, ...mirrors);
  }

  /** `%s` and `%j` call an object's own methods, which a mirror does not have. */
  private argumentFor(specifier: string | undefined, value: Handle, mirror: Mirror): unknown {
    const { engine, backend, guest } = this.printer.reflector;
    if (engine.typeOf(value) === "string") return backend.readValue(value);
    if (engine.typeOf(value) !== "object") return mirror.of(value);
    if (specifier === "%j") return JSON.parse(backend.support.textOf(guest.call("toJson", value)));
    if (specifier === "%s" && guest.test("hasOwnText", value)) return backend.support.textOf(value);
    return mirror.of(value, specifier === "%o" ? 4 : 2);
  }

  private mirror(mostItems: number = 100): Mirror {
    return this.printer.mirror({ depth: 2, mostItems, runsCode: true });
  }

  private print(stream: Stream, text: string): void {
    this.output.write(stream, `${this.indent ? text.replace(/^/gm, this.indent) : text}\n`);
  }
}

function dirOptions(given: Record<string, unknown>): InspectOptions {
  checkOptions("console.dir", given, [...DIR_OPTIONS, ...UNMIRRORED]);
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const isUsable = !UNMIRRORED.includes(name) && (value === null || ["number", "boolean"].includes(typeof value));
    if (isUsable) options[name] = value;
    else if (value) advise(`console.dir prints without this value of ${name}, which it does not support`);
  }
  const count = (value: unknown, usual: number): number =>
    value === null ? Infinity : Number(value) >= 0 ? Math.floor(Number(value)) : usual;
  const maxArrayLength = Math.min(count(options.maxArrayLength, 100), MOST_DIR_ITEMS);
  return { ...options, depth: count(options.depth, 2), maxArrayLength };
}
