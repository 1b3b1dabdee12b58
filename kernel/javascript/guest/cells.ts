// What compiled cells call, as `$$cell`.
import { host } from "./host.ts";
import * as original from "./intrinsics.ts";

const { global } = original;

/** Getters of ours, which completion may call. */
export const harmlessGetters: WeakSet<object> = new WeakSet();

/** Assignments to the constants of cells go through here, since a later cell may declare the name anew. */
export const constants: object = new original.Proxy(global, {
  set: (_target, name: string, value): boolean => {
    if (host.isConstant(name)) throw new original.TypeError(`"${name}" is a constant: declare it again to change it`);
    global[name] = value;
    return true;
  },
});

/** Each of `names` is a global and the export that it follows; with no export, it is the whole module. */
export function bindImports(module: Record<string, unknown>, path: string, names: [string, string?][]): void {
  for (const [local, exported] of names) {
    if (exported !== undefined && !(exported in module)) {
      throw new original.SyntaxError(`"${path}" has no export named "${exported}"`);
    }
    const get = (): unknown => (exported === undefined ? module : module[exported]);
    // The numeric tier follows an import without calling its getter.
    original.define(get, "module", module, false);
    original.define(get, "exported", exported, false);
    // A name that was declared before is a `var`, which cannot become an accessor.
    if (original.getOwnPropertyDescriptor(global, local)?.configurable === false) global[local] = get();
    else defineUntilAssigned(local, get, true);
  }
}

export function defineUntilAssigned(name: string, get: () => unknown, enumerable: boolean): void {
  const set = (value: unknown): void => original.define(global, name, value, true);
  harmlessGetters.add(get);
  original.defineProperty(global, name, { get, set, enumerable, configurable: true });
}
