// The engine's side of CommonJS, and its record of the modules that have run to their end.
import * as original from "./intrinsics.ts";

type Exports = Record<string, unknown>;
type Body = (this: unknown, ...parts: unknown[]) => void;

interface Module {
  exports: unknown;
  loaded?: boolean;
}

/** By the engine's name for each. */
const modules: Record<string, Module | undefined> = original.create(null);

/** What packages expect where a bundler has taken Node's place. Scripts do not see it. */
const process: object = {
  env: { NODE_ENV: "production" },
  browser: true,
  argv: [],
  version: "",
  versions: {},
  cwd: (): string => "/",
  nextTick: (job: (...args: unknown[]) => void, ...args: unknown[]): void =>
    void original.Promise.resolve().then(() => job(...args)),
};

/** What the code that the host writes for a module calls. */
export const forModules: object = { process, noteLoaded, exportsOf, exportOf, parseJson: JSON.parse };

export function runCommonJs(
  name: string,
  enclosed: (...globals: unknown[]) => Body,
  require: unknown,
  file: string,
): void {
  const module = { exports: {}, id: file, require, loaded: false };
  modules[name] = module;
  const body = enclosed(process, original.global, original.global);
  body.call(module.exports, module.exports, require, module, file, file.replace(/\/?[^/]*$/, "") || ".");
  module.loaded = true;
}

/** An ES module's last statement, and how one that is required hands itself over. */
function noteLoaded(name: string, exports?: unknown): void {
  if (!isLoaded(name)) modules[name] = { exports, loaded: true };
}

/** Until `loading` is done, the module's exports are a promise to wait for. */
export function noteComing(name: string, loading: Promise<void>, exportsNow: () => unknown): void {
  const module: Module = {
    exports: loading.then(() => {
      module.exports = exportsNow();
      module.loaded = true;
    }),
  };
  modules[name] = module;
}

export function isLoaded(name: string): boolean {
  return modules[name]?.loaded === true;
}

export function exportsOf(name: string): unknown {
  return modules[name]?.exports;
}

export function exportNamesOf(name: string): string[] {
  const exports = exportsOf(name);
  const hasNames = typeof exports === "function" || (typeof exports === "object" && !original.Array.isArray(exports));
  return exports && hasNames ? original.keys(exports) : [];
}

/** A getter may load a part that needs Node, which must not cost the other exports. */
function exportOf(name: string, key: string): unknown {
  try {
    return (exportsOf(name) as Exports)[key];
  } catch {
    return undefined;
  }
}
