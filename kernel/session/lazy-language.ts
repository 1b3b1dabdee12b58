import { find, type GlueMap } from "../../bindings/glue/map.ts";
import { helpOnCommand } from "../api/commands.ts";
import type { MimeBundle, Variable } from "../api/events.ts";
import type { LanguageService } from "../javascript/analysis/language-service.ts";
import type { Live } from "../link/live.ts";
import { isWithin, realPathOf } from "../platform/paths.ts";
import { fitsPattern, inColumns } from "./listings.ts";
import type { Supervisor } from "./supervisor.ts";

/** A worker that is busy with a timer cannot answer, and completion must not wait for it. */
const PATIENCE_MS = 500;
const MOST_CHARACTERS_KEPT = 500_000;

/** One that answers from the live values alone does not follow the cells. */
type Assistant = Pick<LanguageService, "map" | "complete" | "inspect" | "signatureHint" | "help"> &
  Partial<Pick<LanguageService, "addCell" | "reset" | "dispose">>;

/** A sandbox's language service, which is not even imported until the first question. */
export class LazyLanguage {
  private service: Assistant | undefined;
  private loading: Promise<Assistant> | undefined;
  /** The latest cells that ran before it was loaded. */
  private cells: string[] = [];
  private characters: number = 0;
  private isDisposed: boolean = false;

  constructor(private readonly supervisor: Supervisor) {}

  load(): Promise<Assistant> {
    this.loading ??= this.newService().then((service) => {
      this.service = service;
      for (const cell of this.cells.splice(0)) this.service.addCell?.(cell);
      if (this.isDisposed) void this.service.dispose?.();
      return this.service;
    });
    return this.loading;
  }

  addCell(code: string): void {
    this.service?.addCell?.(code);
    if (this.service || !code) return;
    this.cells.push(code);
    this.characters += code.length;
    while (this.characters > MOST_CHARACTERS_KEPT) this.characters -= (this.cells.shift() as string).length;
  }

  /** The page for `name?`; with no name, a list of the library. */
  async help(name: string): Promise<MimeBundle> {
    if (name.startsWith("%")) return { "text/plain": helpOnCommand(name) };
    const { display } = this.supervisor.settings;
    const page = name ? await (await this.load()).help(name, display.columns) : undefined;
    if (page) return page;
    const { helpOn, noHelpMessage } = await import("../library/help.ts");
    const map = await this.catalog();
    return (!name && helpOn(map, undefined, display.columns)) || { "text/plain": noHelpMessage(map, name) };
  }

  /** The page for `*blur*?`: the names that fit, of the library and of the user, or the members of what is before the dot. */
  async search(pattern: string, variables: Variable[]): Promise<MimeBundle> {
    const [, owner = "", wanted = pattern] = /^([^*]+\.)([^.]*)$/.exec(pattern) ?? [];
    const { allTopics, nameOf } = await import("../../bindings/help/topics.ts");
    const topics = allTopics(await this.catalog()).filter((topic) =>
      fitsPattern(pattern.includes(".") ? topic.path : nameOf(topic), pattern),
    );
    const own = owner
      ? (await (await this.load()).complete(owner, owner.length)).items.map(({ text }) => text)
      : variables.map(({ name }) => name);
    const paths = [
      ...own.filter((name) => fitsPattern(name, wanted)).map((name) => owner + name),
      ...topics.map(({ path }) => path),
    ];
    const found = inColumns([...new Set(paths)].sort(), this.supervisor.settings.display.columns).trimEnd();
    return { "text/plain": found || `No name fits ${pattern}` };
  }

  /** Those of the variables that have a name of the library's. */
  async hiding(variables: Variable[]): Promise<string[]> {
    const map = await this.catalog();
    return variables.map(({ name }) => name).filter((name) => find(map, name));
  }

  reset(): void {
    this.cells = [];
    this.characters = 0;
    this.service?.reset?.();
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await this.service?.dispose?.();
  }

  private async catalog(): Promise<GlueMap> {
    return (await this.load()).map;
  }

  private async newService(): Promise<Assistant> {
    const { language, plugins } = this.supervisor.settings;
    if (language === "lua") return new (await import("../lua/assistant.ts")).LuaAssistant(plugins, this.live());
    const { LanguageService } = await import("../javascript/analysis/language-service.ts");
    return new LanguageService({ plugins, live: this.live() });
  }

  private live(): Live {
    const { supervisor } = this;
    return {
      variables: async (names) =>
        (await supervisor.peek((link) => link.request("variables", names), 10 * PATIENCE_MS)) ?? [],
      members: (path) => supervisor.peek((link) => link.request("members", path), PATIENCE_MS),
      mayRead: (path) => isWithin(realPathOf(path), supervisor.settings.allowRead),
    };
  }
}
