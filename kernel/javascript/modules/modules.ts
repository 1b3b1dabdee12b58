import type { Backend } from "../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../bindings/quickjs/binary/engine.ts";
import type { GuestModule } from "../../../bindings/quickjs/guest-module.ts";
import type { Loan } from "../../runtime/language.ts";
import { decodeScript, readScript } from "../../runtime/script-file.ts";
import { type Source, withLineFeeds } from "../../runtime/source.ts";
import { CELL_HELPERS } from "../compiler/emitter.ts";
import type * as Guest from "../guest/index.ts";
import { titleIn, type Units } from "../sources/units.ts";
import { CommonJs } from "./commonjs.ts";
import { facade } from "./facade.ts";
import { Locator } from "./locator.ts";
import { EMPTY, type ModuleFile, parseJson, versionOf } from "./module-file.ts";
import { moduleOfPlugin } from "./optional-plugins.ts";
import { Resolutions } from "./resolutions.ts";

/** The engine cannot be told that resolving failed, so it gets this name, and loading that fails. */
const REFUSED = "<refused>";
const NOTHING = "<nothing>";
/** The module through which `require` imports, by the engine's name for what it wants. */
const REQUIRER = "<require>";
const DECLARES_PROCESS = /\b(import|as|let|const|function|class)\s+process\b|[{,]\s*process\s*[,}]/;

interface Module {
  /** The engine's name for it. */
  name: string;
  file: ModuleFile;
  /** Tells whether the file has changed. */
  version: unknown;
  /** The number of the cell that last asked for it. */
  cell: number;
}

/** Loads the modules that scripts import, each once. */
export class Modules {
  private readonly locator: Locator;
  private readonly commonJs: CommonJs;
  private readonly own: Map<string, Module> = new Map();
  private readonly ofPackages: Map<string, Module> = new Map();
  /** By the engine's name for a module, or the title of a script. */
  private readonly filesByName: Map<string, ModuleFile> = new Map();
  private readonly resolutions: Resolutions = new Resolutions();
  private refusal: unknown;
  private cell: number = 0;
  /** The ES modules that are being required. Each level has its own instances, since those above may be half made. */
  private readonly required: string[] = [];

  constructor(
    private readonly backend: Backend,
    private readonly guest: GuestModule<typeof Guest>,
    private readonly units: Units,
    private readonly loan: Pick<Loan, "files" | "settings">,
  ) {
    this.locator = new Locator(loan.files, loan.settings);
    this.commonJs = new CommonJs(backend, guest);
  }

  get hasImported(): boolean {
    return this.own.size + this.ofPackages.size > 0;
  }

  /** What an ES module throws then goes to `require`, though the engine also rejects promises of its own with it. */
  get isRequiring(): boolean {
    return this.required.length > 0;
  }

  /** A file that is run, rather than imported. With `isUntrusted`, a script chose it. */
  scriptAt(title: string, isUntrusted: boolean): Source {
    const file = this.locator.script(title, isUntrusted);
    this.filesByName.set(title, file);
    return this.read(file);
  }

  /** When a file has been edited, later imports load all files anew, since any of them may import it. Packages stay. */
  beginCell(): void {
    this.cell++;
    if ([...this.own.values()].some(({ file, version }) => this.versionOf(file) !== version)) this.own.clear();
  }

  resolve(specifier: string, importer: string): string {
    try {
      if (importer === REQUIRER && this.isRequiring) return specifier;
      this.resolutions.noteQuestion(specifier, importer);
      if (specifier === this.resolutions.end) return NOTHING;
      const from = this.filesByName.get(importer) ?? this.filesByName.get(titleIn(importer));
      return this.nameOf(this.locator.locate(specifier, from, "import"), this.required.length);
    } catch (error) {
      this.refusal = error;
      return REFUSED;
    }
  }

  load(name: string): string {
    if (name === REFUSED) throw this.refusal;
    if (name === NOTHING) return "";
    const file = this.filesByName.get(name) as ModuleFile;
    const code = this.codeOf(name, file);
    const note = file.owner ? `${CELL_HELPERS}.noteLoaded(${JSON.stringify(name)});` : "";
    this.resolutions.begin(name);
    return `${code}\n;import "${this.resolutions.end}"; ${note}`;
  }

  private codeOf(name: string, file: ModuleFile): string {
    if (file.plugin) return moduleOfPlugin(this.backend, this.guest, name, file.title, file.plugin);
    const isJson = /\.json$/i.test(file.path);
    const ran = file.owner || isJson || /\.cjs$/i.test(file.path) ? this.runAsCommonJs(file) : undefined;
    if (ran) return facade(ran, isJson ? [] : this.commonJs.exportNamesOf(ran));
    const source = this.read(file);
    if (!file.owner || /ts$/i.test(file.path)) return this.units.addModule(name, source).code;
    // A package is plain JavaScript, and compiling it for operators would take many times as long as loading it.
    const text = source.text.replace(/^#!/, "//");
    const needsProcess = text.includes("process.env") && !DECLARES_PROCESS.test(text);
    return needsProcess ? `var process = ${CELL_HELPERS}.process; ${text}` : text;
  }

  /** Gives the name under which its exports are kept, or nothing for an ES module. */
  private runAsCommonJs(file: ModuleFile): string | undefined {
    const { path, owner } = file;
    if (/\.(mjs|m?ts)$/i.test(path)) return undefined;
    if (owner && /\.js$/i.test(path) && this.locator.packageFiles.declaresModule(owner, path)) return undefined;
    const name = this.nameOf(file, "require");
    if (this.commonJs.hasStarted(name)) return name;
    const source = this.read(file);
    if (/\.json$/i.test(path)) {
      parseJson(source.text, file.title);
      source.text = `module.exports = ${CELL_HELPERS}.parseJson(${JSON.stringify(source.text)});`;
    }
    return this.commonJs.run(name, source, (specifier) => this.require(specifier, file)) ? name : undefined;
  }

  private require(specifier: string, importer: ModuleFile): Handle {
    const file = this.locator.locate(specifier, importer, "require");
    const name = file.plugin ? undefined : (this.runAsCommonJs(file) ?? this.runAsModule(file));
    if (name) return this.commonJs.exportsOf(name);
    throw new TypeError(`Cannot require "${specifier}" in ${importer.title}: it has to be waited for, so import it`);
  }

  /** Gives the name under which its exports are kept, or nothing if it awaits at its top level. */
  private runAsModule(file: ModuleFile): string | undefined {
    const name = this.nameOf(file, "require");
    if (this.commonJs.hasStarted(name)) return name;
    const key = `${file.isInMemory} ${file.path}`;
    if (this.required.includes(key)) throw new TypeError(`Cannot require ${file.title}, an ES module, in a cycle`);
    const { depth } = this.resolutions;
    this.required.push(key);
    try {
      const [wanted, kept] = [this.nameOf(file, this.required.length), name].map((one) => JSON.stringify(one));
      // Compiled code takes the default export only from what has this mark.
      const exports = '"default" in all ? { ...all, __esModule: true } : all';
      const code = `import * as all from ${wanted}; ${CELL_HELPERS}.noteLoaded(${kept}, ${exports});`;
      this.backend.engine.evaluate(code, REQUIRER, "module");
    } finally {
      this.required.pop();
      this.resolutions.abandonFrom(depth);
    }
    return this.commonJs.hasStarted(name) ? name : undefined;
  }

  /** `instance` tells apart the modules that one file can give. */
  private nameOf(file: ModuleFile, instance: number | "require"): string {
    const modules = file.owner ? this.ofPackages : this.own;
    const key = `${instance} ${file.isInMemory} ${file.path}`;
    const known = modules.get(key);
    // The engine would repeat the failure of a package's module for ever, even if that was an interrupt.
    const hasFailed = known && file.owner && known.cell < this.cell && !this.commonJs.hasStarted(known.name);
    if (known && !this.resolutions.broken.delete(known.name) && !hasFailed) {
      known.cell = this.cell;
      return known.name;
    }
    if (known) this.filesByName.delete(known.name);
    // Traces show the frames of code that was not compiled only under a name with a number.
    const isCompiled = !file.owner && instance !== "require";
    const name = isCompiled ? this.units.uniqueName(file.title) : this.units.numberedName(file.title);
    modules.set(key, { name, file, version: this.versionOf(file), cell: this.cell });
    this.filesByName.set(name, file);
    return name;
  }

  private versionOf({ path, isInMemory, owner }: ModuleFile): unknown {
    if (owner) return undefined;
    return isInMemory ? this.loan.files.inMemory?.read(path) : versionOf(path);
  }

  private read(file: ModuleFile): Source {
    const { title, path } = file;
    const bytes = file === EMPTY ? new Uint8Array() : file.isInMemory && this.loan.files.inMemory?.read(path);
    return { title, path, text: withLineFeeds(bytes ? decodeScript(bytes, title) : readScript(path, title)) };
  }
}
