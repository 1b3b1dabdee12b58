import { dirname, join, relative } from "node:path";
import { resolveExports, resolveImports } from "resolve-pkg-maps";
import { realPathOf } from "../../platform/paths.ts";
import { EMPTY, type ModuleFile, type Package, type Request, versionOf } from "./module-file.ts";
import type { Manifest, Readable } from "./readable.ts";

/** The sandbox is most like a web worker, which has neither Node's modules nor a page. Node's build is the last resort. */
const PLATFORMS = [["worker", "browser"], ["node"]];
const ENDINGS = ["", ".js", ".json", ".ts"];

/** Finds the files of a package by the rules of its package.json. Errors end a sentence that names the import. */
export class PackageFiles {
  constructor(private readonly readable: Readable) {}

  /** What the package offers under `subpath`, which is empty for its main file. */
  offered(owner: Package, subpath: string, request: Request): ModuleFile {
    const { exports } = this.manifestOf(owner);
    if (exports === undefined || exports === null) return this.at(owner, join(owner.folder, subpath));
    const target = targetOf(request, (conditions) => resolveExports(exports, subpath, conditions));
    if (target) return this.at(owner, join(owner.folder, target));
    throw new Error(`the package ${owner.name} does not export ${subpath ? `"./${subpath}"` : "a main file"}`);
  }

  /** What a name such as "#tools" stands for in the file at `path`: a file, or the name of another package. */
  aliased(owner: Package, path: string, alias: string, request: Request): ModuleFile | string {
    const { folder, manifest } = this.scopeOf(owner, dirname(path));
    const target = targetOf(request, (conditions) => resolveImports(manifest.imports ?? {}, alias, conditions));
    if (!target) throw new Error(`it is not among the "imports" of the package ${owner.name}`);
    return target.startsWith("./") ? this.at(owner, join(folder, target)) : target;
  }

  /** The ending may be left out, and a folder stands for its main file. */
  at(owner: Package, path: string): ModuleFile {
    const found = this.fileAt(path) ?? this.mainIn(owner, path);
    if (!found) throw new Error(`the package ${owner.name} has no such .js or .json file`);
    const inside = slashed(relative(owner.folder, found));
    const spellings = [inside, inside.replace(/\.js$/, "")].flatMap((spelling) => [spelling, `./${spelling}`]);
    const substitute = this.substituteFor(owner, ...spellings);
    if (substitute === false) return EMPTY;
    const chosen = (substitute && this.fileAt(join(owner.folder, substitute))) || found;
    return { title: titleOf(owner, chosen), path: chosen, owner };
  }

  /** The field "browser" replaces files and modules outside Node, and with `false` does without them. */
  substituteFor(owner: Package, ...names: string[]): string | false | undefined {
    const { browser } = this.manifestOf(owner);
    if (typeof browser !== "object" || browser === null) return undefined;
    return names.map((name) => Reflect.get(browser, name)).find((one) => one === false || typeof one === "string");
  }

  /** Whether the nearest package.json says that its .js files are ES modules. */
  declaresModule(owner: Package, path: string): boolean {
    return this.scopeOf(owner, dirname(path)).manifest.type === "module";
  }

  private manifestOf({ name, folder }: Package): Manifest {
    return this.readable.manifestIn(folder, name) ?? {};
  }

  private scopeOf(owner: Package, folder: string): { folder: string; manifest: Manifest } {
    const manifest = this.readable.manifestIn(folder, titleOf(owner, folder));
    if (manifest || folder === owner.folder || dirname(folder) === folder) return { folder, manifest: manifest ?? {} };
    return this.scopeOf(owner, dirname(folder));
  }

  private mainIn(owner: Package, folder: string): string | undefined {
    const { browser, main, module } = this.readable.manifestIn(folder, titleOf(owner, folder)) ?? {};
    for (const entry of [browser, main, module, "."]) {
      if (typeof entry !== "string") continue;
      const found = (entry !== "." && this.fileAt(join(folder, entry))) || this.fileAt(join(folder, entry, "index"));
      if (found) return found;
    }
    return undefined;
  }

  /** A file that may not be read counts as missing, which tells a script nothing about it. */
  private fileAt(path: string): string | undefined {
    for (const ending of ENDINGS) {
      const real = versionOf(path + ending) && realPathOf(path + ending);
      if (real && this.readable.hasPackageFile(real)) return real;
    }
    return undefined;
  }
}

function targetOf(request: Request, look: (conditions: string[]) => string[]): string | undefined {
  // As in Node, either kind of module can load the other.
  const attempts = [request, "import", "require"].flatMap((kind) => PLATFORMS.map((platform) => [kind, ...platform]));
  for (const conditions of attempts) {
    try {
      return look(conditions)[0];
    } catch (error) {
      if (!/_NOT_(EXPORTED|DEFINED)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  return undefined;
}

function titleOf({ name, folder }: Package, path: string): string {
  return slashed(join(name, relative(folder, path)));
}

function slashed(path: string): string {
  return path.replaceAll("\\", "/");
}
