import { readFile, stat } from "node:fs/promises";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import type { Live } from "../../../link/live.ts";
import { realPathOf } from "../../../platform/paths.ts";
import { candidatesFor } from "../../compiler/import-paths.ts";

/** For each specifier that could be followed, the name of its module. */
export type Links = Map<string, string>;

/** The files that some code leads to. The analyzer is handed them, so that it opens none itself. */
export interface Imports {
  links: Links;
  modules: Map<string, { text: string; links: Links }>;
}

const SPECIFIER = /\b(?:from|import)\s*(?:\(\s*)?["']([^"'\n\0]+)["']/g;
const CODE = /\.m?[jt]s$/;

/** Bound the work of one request. What lies beyond them has no types. */
const [MOST_MODULES, MOST_BYTES] = [40, 400_000];

export function noImports(): Imports {
  return { links: new Map(), modules: new Map() };
}

/** The paths that code seems to import. One in a comment or a string does no harm. */
export function specifiersIn(code: string): string[] {
  return [...code.matchAll(SPECIFIER)].map(([, path]) => path).filter((path) => path[0] === "." || isAbsolute(path));
}

/** Reads what a cell imports, and what that imports in turn, as far as the session may read without asking. */
export async function readImports(specifiers: string[], live: Live): Promise<Imports> {
  const imports = noImports();
  const names = new Map<string, string>();
  const importers = [{ folder: ".", specifiers, links: imports.links }];
  let bytes = 0;
  const admit = async ({ path, size }: Found): Promise<void> => {
    if (names.has(path) || names.size >= MOST_MODULES || bytes + size > MOST_BYTES) return;
    const text = await readFile(path, "utf8").catch(() => "");
    const name = `/module${names.size}${extname(path)}`;
    const links: Links = new Map();
    bytes += size;
    names.set(path, name);
    imports.modules.set(name, { text, links });
    importers.push({ folder: dirname(path), specifiers: specifiersIn(text), links });
  };
  for (const importer of importers) {
    for (const specifier of new Set(importer.specifiers)) {
      const found = await locate(resolve(importer.folder, specifier), live);
      if (found) await admit(found);
      const name = found && names.get(found.path);
      if (name) importer.links.set(specifier, name);
    }
  }
  return imports;
}

interface Found {
  path: string;
  size: number;
}

/** JSON is left out: its live value says all. */
async function locate(typed: string, live: Live): Promise<Found | undefined> {
  for (const path of candidatesFor(typed)
    .map(realPathOf)
    .filter((one) => CODE.test(one) && live.mayRead(one))) {
    const facts = await stat(path).catch(() => undefined);
    if (facts?.isFile()) return { path, size: facts.size };
  }
  return undefined;
}
