import { basename, dirname, join } from "node:path";
import type { PathConditions, PathConditionsMap } from "resolve-pkg-maps";
import { FormatError } from "../../../stdlib/core/errors.ts";
import { packageNameIn, placesOfPackage } from "../../platform/node-modules.ts";
import { isFolder, isWithin, realPathOf } from "../../platform/paths.ts";
import type { FileGate } from "../../runtime/file-gate.ts";
import { readScript } from "../../runtime/script-file.ts";
import { IMPORTABLE } from "../compiler/import-paths.ts";
import { type Package, parseJson, versionOf } from "./module-file.ts";

/** What is used of a package.json. */
export interface Manifest {
  type?: unknown;
  main?: unknown;
  module?: unknown;
  browser?: unknown;
  exports?: PathConditions | null;
  imports?: PathConditionsMap;
  dependencies?: object;
  peerDependencies?: object;
  optionalDependencies?: object;
}

/** The code on disk that scripts may import: what they may read, what lies beside them, and the granted packages. */
export class Readable {
  /** The folders of the scripts that were run, from which they may import without a grant. */
  readonly scriptFolders: Set<string> = new Set();
  private readonly manifests: Map<string, Manifest> = new Map();
  /** By folder. Listed when the first package is looked for. */
  private granted: Map<string, Package> | undefined;

  constructor(
    private readonly files: FileGate,
    private readonly namedPackages: ReadonlyMap<string, string>,
  ) {}

  /** These all take real paths. */
  hasOwnFile(path: string): boolean {
    return this.files.mayRead(path) || (IMPORTABLE.test(path) && isWithin(path, this.scriptFolders));
  }

  hasPackageFile(path: string): boolean {
    return IMPORTABLE.test(path) && (this.isGranted(dirname(path)) || this.hasOwnFile(path));
  }

  hasFolder(folder: string): boolean {
    return this.hasPackageFile(join(folder, "package.json"));
  }

  /** A named package, or else the nearest of that name among all that they depend on. */
  grantedPackage(name: string): Package | undefined {
    return [...this.grantedPackages().values()].find((one) => one.name === name);
  }

  /** Undefined where there is none that may be read. Messages call the folder `title`. */
  manifestIn(folder: string, title: string): Manifest | undefined {
    const known = this.manifests.get(folder);
    const path = join(folder, "package.json");
    if (known || versionOf(path) === undefined || !this.hasPackageFile(realPathOf(path))) return known;
    const name = `${title}/package.json`;
    const manifest = parseJson(readScript(realPathOf(path), name), name);
    if (typeof manifest !== "object" || manifest === null) throw new FormatError(`"${name}" does not hold an object`);
    this.manifests.set(folder, manifest);
    return manifest;
  }

  /** What is installed inside a package's folder is no part of it. */
  private isGranted(folder: string): boolean {
    if (this.grantedPackages().has(folder)) return true;
    return basename(folder) !== "node_modules" && dirname(folder) !== folder && this.isGranted(dirname(folder));
  }

  private grantedPackages(): Map<string, Package> {
    if (this.granted) return this.granted;
    const granted = new Map([...this.namedPackages].map(([name, folder]) => [folder, { name, folder }]));
    this.granted = granted;
    try {
      for (const dependant of granted.values()) {
        for (const one of this.dependenciesOf(dependant)) if (!granted.has(one.folder)) granted.set(one.folder, one);
      }
    } catch (error) {
      this.granted = undefined;
      throw error;
    }
    return granted;
  }

  private dependenciesOf({ name, folder }: Package): Package[] {
    const { dependencies, peerDependencies, optionalDependencies } = this.manifestIn(folder, name) ?? {};
    return Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies }).flatMap((needed) => {
      const place = packageNameIn(needed) === needed && placesOfPackage(needed, folder).find(isFolder);
      return place ? [{ name: needed, folder: realPathOf(place) }] : [];
    });
  }
}
