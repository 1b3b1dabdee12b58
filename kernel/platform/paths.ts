import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

export const IMPORTABLE = /\.(m?ts|m?js|json)$/i;

/** The absolute path without `..` or symbolic links, as far as it exists. */
export function realPathOf(path: string): string {
  const missing: string[] = [];
  for (let known = resolve(path); ; known = dirname(known)) {
    try {
      return join(realpathSync.native(known), ...missing);
    } catch {
      if (dirname(known) === known) return resolve(path);
      missing.unshift(basename(known));
    }
  }
}

/** Whether a real path is one of `roots` or under one. */
export function isWithin(path: string, roots: Iterable<string>): boolean {
  return [...roots].some((root) => path === root || path.startsWith(root.endsWith(sep) ? root : root + sep));
}

/** The files that an import may mean. As in TypeScript, the extension may be left out, and `.js` may stand for `.ts`. */
export function candidatesFor(path: string): string[] {
  if (IMPORTABLE.test(path)) return [path, path.replace(/js$/, "ts")];
  return [`${path}.ts`, `${path}.js`, join(path, "index.ts"), join(path, "index.js"), path];
}
