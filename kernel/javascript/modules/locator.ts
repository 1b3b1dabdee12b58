import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { PermissionError } from "../../../stdlib/core/errors.ts";
import { isEmbedded } from "../../api/remedies.ts";
import type { Settings } from "../../link/protocol.ts";
import { packageNameIn, placesOfPackage } from "../../platform/node-modules.ts";
import { isFolder, realPathOf } from "../../platform/paths.ts";
import type { FileGate } from "../../runtime/file-gate.ts";
import { nameInMemory } from "../../runtime/memory-files.ts";
import { candidatesFor, IMPORTABLE } from "../compiler/import-paths.ts";
import { EMPTY, isPath, type ModuleFile, type Package, type Request, versionOf } from "./module-file.ts";
import { PackageFiles } from "./package-files.ts";
import { Readable } from "./readable.ts";

/** Finds the file that an import means, among those that the script may have. */
export class Locator {
  readonly packageFiles: PackageFiles;
  private readonly readable: Readable;
  /** The files of a package import the same few again and again. */
  private readonly foundInPackages: Map<string, ModuleFile> = new Map();

  constructor(
    private readonly files: FileGate,
    private readonly settings: Pick<Settings, "packages" | "optionalPlugins" | "frontEnd">,
  ) {
    this.readable = new Readable(files, settings.packages);
    this.packageFiles = new PackageFiles(this.readable);
  }

  /** A file that is run, rather than imported. With `isUntrusted`, a script chose it. */
  script(title: string, isUntrusted: boolean): ModuleFile {
    if (this.files.inMemory?.read(title)) return { title, path: nameInMemory(title), isInMemory: true };
    const path = isUntrusted ? this.files.authorize(title, "read") : realPathOf(title);
    if (!isUntrusted && versionOf(path)) this.readable.scriptFolders.add(dirname(path));
    return { title, path };
  }

  /** Without `importer`, a cell imports. */
  locate(specifier: string, importer: ModuleFile | undefined, request: Request): ModuleFile {
    try {
      if (!importer?.owner) return this.fromScript(specifier, importer, request);
      const key = `${request}\0${dirname(importer.path)}\0${specifier}`;
      const known = this.foundInPackages.get(key);
      const file = known ?? this.fromPackage(specifier, importer.owner, importer.path, request);
      this.foundInPackages.set(key, file);
      return file;
    } catch (error) {
      if (!(error instanceof Error) || !["Error", "TypeError"].includes(error.name)) throw error;
      const place = importer?.owner ? ` in ${importer.title}` : "";
      const Refusal = error instanceof TypeError ? TypeError : Error;
      throw new Refusal(`Cannot ${request} "${specifier}"${place}: ${error.message}`);
    }
  }

  private fromScript(specifier: string, importer: ModuleFile | undefined, request: Request): ModuleFile {
    const plugin = this.settings.optionalPlugins.get(specifier);
    if (plugin) return { title: specifier, path: specifier, owner: { name: specifier, folder: specifier }, plugin };
    const folder = importer && !importer.isInMemory ? dirname(importer.path) : resolve(dirname(importer?.title ?? ""));
    if (!isPath(specifier)) return this.inPackage(specifier, request, (name) => this.packageForScript(name, folder));
    const typed = isAbsolute(specifier) ? specifier : join(dirname(importer?.title ?? ""), specifier);
    const file = this.inMemory(typed) ?? this.onDisk(resolve(folder, specifier), typed, specifier);
    if (!IMPORTABLE.test(file.path)) throw new TypeError("it is not a .ts, .js or .json file");
    return file;
  }

  private inMemory(typed: string): ModuleFile | undefined {
    const found = candidatesFor(typed).find((candidate) => this.files.inMemory?.read(candidate));
    return found === undefined ? undefined : { title: found, path: nameInMemory(found), isInMemory: true };
  }

  private onDisk(wanted: string, typed: string, specifier: string): ModuleFile {
    const candidates = candidatesFor(wanted).map(realPathOf);
    const found = candidates.find((path) => versionOf(path) !== undefined);
    // Without a grant, a file that is there and one that is not get the same answer.
    const path = found ?? candidates[0];
    if (!this.readable.hasOwnFile(path)) this.files.authorize(path, "read", specifier);
    if (!found) throw new Error("there is no such .ts, .js or .json file");
    const title = candidatesFor(typed).find((candidate) => realPathOf(candidate) === path);
    return { title: title ?? relative(process.cwd(), path), path };
  }

  private fromPackage(written: string, owner: Package, path: string, request: Request): ModuleFile {
    const { packageFiles } = this;
    if (isPath(written)) return packageFiles.at(owner, resolve(dirname(path), written));
    const meant = written.startsWith("#")
      ? packageFiles.aliased(owner, path, written, request)
      : (packageFiles.substituteFor(owner, written) ?? written);
    if (typeof meant !== "string") return meant || EMPTY;
    if (isPath(meant)) return packageFiles.at(owner, resolve(owner.folder, meant));
    return this.inPackage(meant, request, (name) => {
      const found = name === owner.name ? owner : this.installed(name, dirname(path));
      if (found || isBuiltin(name)) return found;
      throw new Error(`the package ${name} is not installed, or is no dependency of ${owner.name} and may not be read`);
    });
  }

  /** `find` gives nothing for one of Node's modules, unless a package has that name. */
  private inPackage(specifier: string, request: Request, find: (name: string) => Package | undefined): ModuleFile {
    const name = packageNameIn(specifier);
    const found = name === undefined || /(^|[/\\])\.\.([/\\]|$)/.test(specifier) ? undefined : find(name);
    if (found) return this.packageFiles.offered(found, specifier.slice(found.name.length + 1), request);
    throw new TypeError(
      isBuiltin(specifier)
        ? "it is one of Node's own modules, which the sandbox does not have. Code that needs one can be bound in a plugin"
        : 'it is neither a path such as "./tools.ts" nor the name of a package',
    );
  }

  private packageForScript(name: string, folder: string): Package | undefined {
    const named = this.settings.packages.get(name);
    const found = named
      ? { name, folder: named }
      : (this.installed(name, folder) ?? this.readable.grantedPackage(name));
    if (found || isBuiltin(name)) return found;
    if (name === "gluepad") throw new TypeError("the library needs no import");
    if (isEmbedded(this.settings.frontEnd)) {
      const offered = [...this.settings.packages.keys(), ...this.settings.optionalPlugins.keys()];
      const others = offered.length > 0 ? `, only ${offered.join(", ")}` : "";
      throw new PermissionError(
        `The script may not import "${name}"${others}. The option packages: ["${name}"] would allow it`,
      );
    }
    for (const place of placesOfPackage(name, folder)) {
      // What is in a node_modules that may not be read is not looked at. In one that may, a link can lead elsewhere.
      const store = resolve(place, name.replace(/[^/]+/g, ".."));
      for (const needed of [store, place]) {
        if (!isFolder(needed) || this.readable.hasFolder(realPathOf(needed))) continue;
        this.files.authorize(needed, "read", relative(process.cwd(), needed));
      }
      if (isFolder(place)) return { name, folder: realPathOf(place) };
    }
    throw new Error(`it is not installed. "npm install ${name}" would do that; a file is imported as "./${name}"`);
  }

  /** The one that Node would take, if that may be read. */
  private installed(name: string, folder: string): Package | undefined {
    const place = placesOfPackage(name, folder).find(isFolder);
    const real = place && realPathOf(place);
    return real && this.readable.hasFolder(real) ? { name, folder: real } : undefined;
  }
}
