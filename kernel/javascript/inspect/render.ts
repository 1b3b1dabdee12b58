import { type InspectOptions, inspect } from "node:util";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import { readValue, textOf } from "../../../bindings/quickjs/from-guest.ts";
import type { DisplayTarget, MimeBundle, Rendering } from "../../api/events.ts";
import { renderRich } from "../../display/rich.ts";
import type { Realm } from "../../worker/realm.ts";
import { Mirror } from "./mirror.ts";

const DEEPEST = 200;

export function inspectOptionsFor({ kind, columns, colorLevel }: DisplayTarget): InspectOptions {
  return { breakLength: columns, colors: colorLevel > 0 && kind !== "notebook" };
}

/** The text that Node would print. `customInspect: false` keeps the script's code from running. */
export function inspectValue(realm: Realm, value: Handle, options: InspectOptions = {}): string {
  const depth = Math.min(options.depth === undefined ? 2 : (options.depth ?? Infinity), DEEPEST);
  const limits = { depth, mostItems: options.maxArrayLength ?? 100, runsCode: options.customInspect ?? true };
  const mirror = new Mirror(realm, limits).of(value);
  return inspect(mirror, { ...inspectOptionsFor(realm.settings.display), ...options, depth, customInspect: true });
}

/** A cell's value. Undefined for one that asks not to be shown, as what `display` returns does. */
export function renderResult(realm: Realm, value: Handle): Rendering | undefined {
  if (realm.engine.typeOf(value) === "undefined") return undefined;
  const bundle = ownBundleOf(realm, value);
  return bundle === null ? undefined : renderWith(realm, value, bundle);
}

/** For `display`, which shows a string as it is. */
export function renderDisplay(realm: Realm, value: Handle): Rendering {
  const { engine, backend } = realm;
  const bundle =
    engine.typeOf(value) === "string" ? { "text/plain": readValue(backend, value) } : ownBundleOf(realm, value);
  return renderWith(realm, value, bundle ?? undefined);
}

function renderWith(realm: Realm, value: Handle, bundle: Record<string, unknown> | undefined): Rendering {
  const host = bundle ? undefined : realm.backend.objects.hostOf(value);
  const rich = host && renderRich(host, realm.settings.display);
  if (rich) return rich;
  const text = bundle?.["text/plain"];
  const data: MimeBundle = { ...bundle, "text/plain": typeof text === "string" ? text : inspectValue(realm, value) };
  return { data, metadata: {} };
}

/** What the value's `Symbol.for("Jupyter.display")` method gives, in the forms that can go into a notebook. */
function ownBundleOf(realm: Realm, value: Handle): Record<string, unknown> | null | undefined {
  const { engine, backend, guest, reflector } = realm;
  const method =
    engine.typeOf(value) === "object" ? reflector.lookUp(value, guest.get("displaySymbol")) : engine.undefined;
  if (!reflector.isFunction(method)) return undefined;
  let bundle = engine.call(method, [], value);
  // Classes written for other kernels often make the method async without awaiting anything.
  if (backend.kindOf(bundle) === "Promise" && engine.stateOf(bundle) === "fulfilled") bundle = engine.resultOf(bundle);
  if (engine.typeOf(bundle) === "null") return null;
  if (backend.kindOf(bundle) !== "Object") {
    throw new TypeError(
      'A "Jupyter.display" method must return an object such as { "text/html": "…" }, without waiting',
    );
  }
  const forms: Record<string, unknown> = {};
  for (const key of backend.support.list("keysOf", bundle)) {
    const type = textOf(backend, key);
    if (!/^[\w.+-]+\/[\w.+-]+$/.test(type)) throw new TypeError(`"${type}" is not a MIME type`);
    forms[type] = formOf(realm, type, engine.getByKey(bundle, key));
  }
  return forms;
}

function formOf({ backend, guest }: Realm, type: string, form: Handle): unknown {
  if (backend.kindOf(form) === "Uint8Array")
    return Buffer.from(readValue(backend, form) as Uint8Array).toString("base64");
  const isJson = /[/+]json$/.test(type);
  const text = textOf(backend, isJson ? guest.call("toJson", form) : form);
  // Any number of forms can share one string of the script's.
  backend.host.reserve(text.length);
  return isJson ? JSON.parse(text) : text;
}
