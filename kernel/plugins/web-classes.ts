// Classes that real modules take and give, and that the engine lacks. Scripts have them wherever there is a plugin.
import * as glue from "../../bindings/builder/glue.ts";
import * as t from "../../bindings/builder/t.ts";
import type { Typed } from "../../bindings/builder/typed.ts";
import { type ClassEntry, createMap, type GlueMap, ITERATOR } from "../../bindings/glue/map.ts";

const URL_PARTS = [
  "href",
  "protocol",
  "username",
  "password",
  "host",
  "hostname",
  "port",
  "pathname",
  "search",
  "hash",
] as const;

/** Without those whose names are `taken`. */
export function withWebClasses(base: GlueMap, taken: ReadonlySet<string>): GlueMap {
  const all = { URL: url(), URLSearchParams: query(), AbortSignal: signal(), AbortController: controller() };
  const entries = new Map([...glue.map(all).entries].filter(([name]) => !taken.has(name)));
  return createMap({ entries, extends: base });
}

function field<Self, Name extends keyof Self>(name: Name, type: Typed<Self[Name]>): glue.Member<Self> {
  return glue.property(type, { get: (self: Self) => self[name] });
}

function url(): ClassEntry {
  const address = t.union(t.string, t.instance(URL));
  const parts = URL_PARTS.map((name) => [
    name,
    glue.property(t.string, {
      get: (self: URL) => self[name],
      set: (self, text) => void Reflect.set(self, name, text),
    }),
  ]);
  const asText = glue.method({ returns: t.string }, (self: URL) => self.href);
  return glue.class(URL, {
    doc: "An address, as on the web.",
    construct: {
      parameters: [
        ["url", address],
        ["base", t.optional(address)],
      ],
      create: (text, base) => new URL(text, base),
    },
    members: {
      ...Object.fromEntries(parts),
      origin: field("origin", t.string),
      searchParams: field("searchParams", t.instance(URLSearchParams)),
      toString: asText,
      toJSON: asText,
    },
  });
}

function query(): ClassEntry {
  const name = ["name", t.string] as const;
  const pair = [name, ["value", t.string]] as const;
  const entry = t.tuple(t.string, t.string);
  return glue.class(URLSearchParams, {
    doc: "The names and values after the question mark of an address.",
    construct: {
      parameters: [["query", t.optional(t.union(t.string, t.array(entry), t.record(t.string)))]],
      create: (given) => new URLSearchParams(given),
    },
    members: {
      size: field("size", t.number),
      get: glue.method({ parameters: [name], returns: t.nullable(t.string) }, (self, key) => self.get(key)),
      getAll: glue.method({ parameters: [name], returns: t.array(t.string) }, (self, key) => self.getAll(key)),
      has: glue.method({ parameters: [name], returns: t.boolean }, (self, key) => self.has(key)),
      set: glue.method({ parameters: pair }, (self, key, value) => self.set(key, value)),
      append: glue.method({ parameters: pair }, (self, key, value) => self.append(key, value)),
      delete: glue.method({ parameters: [name] }, (self, key) => self.delete(key)),
      toString: glue.method({ returns: t.string }, (self: URLSearchParams) => self.toString()),
      [ITERATOR]: glue.method({ returns: t.iterable(entry) }, (self: URLSearchParams) => self.entries()),
    },
  });
}

const reason = ["reason", t.optional(t.unknown)] as const;

function signal(): ClassEntry {
  const returns = t.instance(AbortSignal);
  const listening = [
    ["type", t.literal("abort")],
    ["listener", t.callback([])],
    ["options", t.optional(t.object({ once: t.optional(t.boolean) }))],
  ] as const;
  return glue.class(AbortSignal, {
    doc: "Tells a job that it is no longer wanted.",
    members: {
      aborted: field("aborted", t.boolean),
      reason: field("reason", t.unknown),
      throwIfAborted: glue.method({}, (self) => self.throwIfAborted()),
      addEventListener: glue.method({ parameters: listening }, (self, type, listener) =>
        self.addEventListener(type, withoutEvent(listener)),
      ),
      removeEventListener: glue.method({ parameters: listening }, (self, type, listener) =>
        self.removeEventListener(type, withoutEvent(listener)),
      ),
    },
    statics: {
      abort: glue.function({ parameters: [reason], returns }, (why) => AbortSignal.abort(why)),
      timeout: glue.function({ parameters: [["milliseconds", t.number]], returns }, (delay) =>
        AbortSignal.timeout(delay),
      ),
      any: glue.function({ parameters: [["signals", t.array(returns)]], returns }, (signals) =>
        AbortSignal.any(signals),
      ),
    },
  });
}

const listeners: WeakMap<object, () => void> = new WeakMap();

/** Node's event cannot cross. The same listener gives the same function, so that it can be removed. */
function withoutEvent(listener: () => void): () => void {
  const bare = listeners.get(listener) ?? ((): void => listener());
  listeners.set(listener, bare);
  return bare;
}

function controller(): ClassEntry {
  return glue.class(AbortController, {
    doc: "Aborts its signal.",
    construct: { create: () => new AbortController() },
    members: {
      signal: field("signal", t.instance(AbortSignal)),
      abort: glue.method({ parameters: [reason] }, (self, why) => self.abort(why)),
    },
  });
}
