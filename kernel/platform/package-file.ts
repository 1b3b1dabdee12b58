import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** What a program that is bundled has to do when the package's files cannot be used from there. */
export const UNBUNDLING_ADVICE: string =
  'Add --external:gluepad to the bundler, and install "gluepad" where the program runs';

let found: { root: string; isBundled: boolean } | undefined;

/** A file of this package, whether the caller runs from the source, from our bundle or from a program's. */
export function packageFile(path: string): string {
  found ??= findPackage();
  return join(found.root, path);
}

/** Whether this code has been copied into a program's bundle. */
export function isBundled(): boolean {
  found ??= findPackage();
  return found.isBundled;
}

function findPackage(): NonNullable<typeof found> {
  const manifest = manifestAbove(dirname(fileURLToPath(import.meta.url)));
  if (manifest && /"name":\s*"gluepad"/.test(readFileSync(manifest, "utf8")))
    return { root: dirname(manifest), isBundled: false };
  try {
    return { root: dirname(createRequire(import.meta.url).resolve("gluepad/package.json")), isBundled: true };
  } catch (cause) {
    throw new Error(`Gluepad's engine and worker are files that a bundle cannot hold. ${UNBUNDLING_ADVICE}`, { cause });
  }
}

function manifestAbove(folder: string): string | undefined {
  const manifest = join(folder, "package.json");
  if (existsSync(manifest)) return manifest;
  return dirname(folder) === folder ? undefined : manifestAbove(dirname(folder));
}
