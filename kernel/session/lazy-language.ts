import { helpOnCommand } from "../api/commands.ts";
import type { MimeBundle } from "../api/events.ts";
import type { LanguageService } from "../javascript/analysis/language-service.ts";
import type { Live } from "../link/live.ts";
import { isWithin, realPathOf } from "../platform/paths.ts";
import type { Supervisor } from "./supervisor.ts";

/** A worker that is busy with a timer cannot answer, and completion must not wait for it. */
const PATIENCE_MS = 500;
const MOST_CHARACTERS_KEPT = 500_000;

/** A sandbox's language service, which is not even imported until the first question. */
export class LazyLanguage {
  private service: LanguageService | undefined;
  private loading: Promise<LanguageService> | undefined;
  /** The latest cells that ran before it was loaded. */
  private cells: string[] = [];
  private characters: number = 0;
  private isDisposed: boolean = false;

  constructor(private readonly supervisor: Supervisor) {}

  load(): Promise<LanguageService> {
    this.loading ??= import("../javascript/analysis/language-service.ts").then(({ LanguageService }) => {
      this.service = new LanguageService({ plugins: this.supervisor.settings.plugins, live: this.live() });
      for (const cell of this.cells.splice(0)) this.service.addCell(cell);
      if (this.isDisposed) void this.service.dispose();
      return this.service;
    });
    return this.loading;
  }

  addCell(code: string): void {
    this.service?.addCell(code);
    if (this.service || !code) return;
    this.cells.push(code);
    this.characters += code.length;
    while (this.characters > MOST_CHARACTERS_KEPT) this.characters -= (this.cells.shift() as string).length;
  }

  /** The page for `name?`; with no name, a list of the library. */
  async help(name: string): Promise<MimeBundle> {
    if (name.startsWith("%")) return { "text/plain": helpOnCommand(name) };
    const { display, plugins } = this.supervisor.settings;
    const page = name ? await (await this.load()).help(name, display.columns) : undefined;
    if (page) return page;
    const { helpOn, noHelpMessage } = await import("../library/help.ts");
    const map = (await import("../javascript/analysis/quick/catalog.ts")).catalogOf(plugins);
    return (!name && helpOn(map, undefined, display.columns)) || { "text/plain": noHelpMessage(map, name) };
  }

  reset(): void {
    this.cells = [];
    this.characters = 0;
    this.service?.reset();
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await this.service?.dispose();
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
