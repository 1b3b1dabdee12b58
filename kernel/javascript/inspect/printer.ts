import { type InspectOptions, inspect } from "node:util";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { MimeBundle, Rendering } from "../../api/events.ts";
import { renderRich } from "../../display/rich.ts";
import type { Settings } from "../../link/protocol.ts";
import type { Traces } from "../sources/traces.ts";
import { Mirror, type MirrorLimits } from "./mirror.ts";
import type { Reflector } from "./reflector.ts";

const DEEPEST = 200;

/** Turns a script's values into text and MIME bundles, for the display that is in use. */
export class Printer {
  constructor(
    readonly reflector: Reflector,
    private readonly traces: Traces,
    private readonly settings: Settings,
  ) {}

  get inspectOptions(): InspectOptions {
    const { kind, columns, colorLevel } = this.settings.display;
    return { breakLength: columns, colors: colorLevel > 0 && kind !== "notebook" };
  }

  mirror(limits: MirrorLimits): Mirror {
    return new Mirror(this.reflector, this.traces, limits);
  }

  /** The text that Node would print. `customInspect: false` keeps the script's code from running. */
  inspect(value: Handle, options: InspectOptions = {}): string {
    const depth = Math.min(options.depth === undefined ? 2 : (options.depth ?? Infinity), DEEPEST);
    const limits = { depth, mostItems: options.maxArrayLength ?? 100, runsCode: options.customInspect ?? true };
    const mirror = this.mirror(limits).of(value);
    const text = inspect(mirror, { ...this.inspectOptions, ...options, depth, customInspect: true });
    // After a stop, library values have come out blank.
    this.reflector.backend.checkInterrupt();
    return text;
  }

  /** A cell's value. Undefined for one that asks not to be shown, as what `display` returns does. */
  renderResult(value: Handle): Rendering | undefined {
    if (this.reflector.engine.typeOf(value) === "undefined") return undefined;
    const bundle = this.ownBundleOf(value);
    return bundle === null ? undefined : this.renderWith(value, bundle);
  }

  /** For `display`, which shows a string as it is. */
  renderDisplay(value: Handle): Rendering {
    const { engine, backend } = this.reflector;
    const bundle =
      engine.typeOf(value) === "string" ? { "text/plain": backend.readValue(value) } : this.ownBundleOf(value);
    return this.renderWith(value, bundle ?? undefined);
  }

  private renderWith(value: Handle, bundle: Record<string, unknown> | undefined): Rendering {
    const host = bundle ? undefined : this.reflector.backend.objects.hostOf(value);
    const rich = host && renderRich(host, this.settings.display);
    if (rich) return rich;
    const text = bundle?.["text/plain"];
    const data: MimeBundle = { ...bundle, "text/plain": typeof text === "string" ? text : this.inspect(value) };
    return { data, metadata: {} };
  }

  /** What the value's `Symbol.for("Jupyter.display")` method gives, in the forms that can go into a notebook. */
  private ownBundleOf(value: Handle): Record<string, unknown> | null | undefined {
    const { engine, backend, guest } = this.reflector;
    const method =
      engine.typeOf(value) === "object" ? this.reflector.lookUp(value, guest.get("displaySymbol")) : engine.undefined;
    if (!this.reflector.isFunction(method)) return undefined;
    let bundle = engine.call(method, [], value);
    // Classes written for other kernels often make the method async without awaiting anything.
    if (backend.kindOf(bundle) === "Promise" && engine.stateOf(bundle) === "fulfilled")
      bundle = engine.resultOf(bundle);
    if (engine.typeOf(bundle) === "null") return null;
    if (backend.kindOf(bundle) !== "Object") {
      throw new TypeError(
        'A "Jupyter.display" method must return an object such as { "text/html": "…" }, without waiting',
      );
    }
    const forms: Record<string, unknown> = {};
    for (const key of backend.support.list("keysOf", bundle)) {
      const type = backend.support.textOf(key);
      if (!/^[\w.+-]+\/[\w.+-]+$/.test(type)) throw new TypeError(`"${type}" is not a MIME type`);
      forms[type] = formOf(this.reflector, type, engine.getByKey(bundle, key));
    }
    return forms;
  }
}

function formOf({ backend, guest }: Reflector, type: string, form: Handle): unknown {
  if (backend.kindOf(form) === "Uint8Array")
    return Buffer.from(backend.readValue(form) as Uint8Array).toString("base64");
  const isJson = /[/+]json$/.test(type);
  const text = backend.support.textOf(isJson ? guest.call("toJson", form) : form);
  // Any number of forms can share one string of the script's.
  backend.host.reserve(text.length);
  return isJson ? JSON.parse(text) : text;
}
