import { join } from "node:path";

export const IMPORTABLE = /\.(m?ts|[cm]?js|json)$/i;

/** The files that an import may mean. As in TypeScript, the extension may be left out, and `.js` may stand for `.ts`. */
export function candidatesFor(path: string): string[] {
  if (IMPORTABLE.test(path)) return [path, path.replace(/js$/, "ts")];
  return [`${path}.ts`, `${path}.js`, join(path, "index.ts"), join(path, "index.js"), path];
}
