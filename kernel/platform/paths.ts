import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";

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

/** The folder that a file is in. A folder is its own. */
export function folderOf(path: string): string {
  return isFolder(path) ? path : dirname(path);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
  } catch {
    return false;
  }
}
