import { basename, dirname, join } from "node:path";

/** The name of the package that an import such as "@scope/name/part.js" begins with. */
export function packageNameIn(specifier: string): string | undefined {
  return /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*(?=\/|$)/.exec(specifier)?.[0];
}

/** Where Node would look for a package from `folder`, nearest first. */
export function placesOfPackage(name: string, folder: string): string[] {
  const here = basename(folder) === "node_modules" ? [] : [join(folder, "node_modules", name)];
  return dirname(folder) === folder ? here : [...here, ...placesOfPackage(name, dirname(folder))];
}
