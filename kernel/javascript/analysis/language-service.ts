import type { GlueMap } from "../../../bindings/glue/map.ts";
import type { Page } from "../../../bindings/help/page.ts";
import { findTopics, nameOf, type Topic } from "../../../bindings/help/topics.ts";
import type { MimeBundle } from "../../api/events.ts";
import type { Completion, Completions, SignatureHint } from "../../api/interpreter.ts";
import { catalogOf } from "../../completion/catalog.ts";
import { completeAt } from "../../completion/complete-at.ts";
import { matching, merged } from "../../completion/completions.ts";
import { endOfName, type Place, placeAt } from "../../completion/cursor.ts";
import {
  hintFor,
  liveCompletions,
  staticsOf,
  topicCompletions,
  topicsUnder,
  variableCompletion,
} from "../../completion/names.ts";
import { bundleOf, pageOf } from "../../library/help.ts";
import type { Live } from "../../link/live.ts";
import type { CompiledPlugin } from "../../plugins/compiled-plugin.ts";
import { readImports } from "./quick/imports.ts";
import { Variables } from "./quick/variables.ts";
import { RemoteAnalyzer } from "./remote-analyzer.ts";
import type { Query } from "./typed/analyzer.ts";

/** Cells are kept for an analyzer that starts late. Names from older ones still have their live types. */
const MOST_CELLS = 2000;

/** In a longer list of globals, the others go without their live type. */
const MOST_TYPED = 60;

/** In a list of globals up to this long, the user's functions get their signatures. */
const MOST_OFFERED = 40;

/**
 * Completion, inspection and help. Making one costs nothing: the analyzer starts at the first question. Until it is
 * warm, plain names are answered from the map and the live values, and other questions wait for it.
 */
export class LanguageService {
  private readonly plugins: CompiledPlugin[];
  private readonly live: Live;
  private cells: string[] = [];
  private variables: Variables;
  private isDisposed: boolean = false;
  private remote?: RemoteAnalyzer;
  private catalog?: GlueMap;

  constructor({ plugins, live }: { plugins: CompiledPlugin[]; live: Live }) {
    this.plugins = plugins;
    this.live = live;
    this.variables = new Variables(live);
  }

  /** Call it when a cell has run, whether or not it failed. */
  addCell(code: string): void {
    const cell = withoutCommand(code);
    if (this.cells.push(cell) > MOST_CELLS) this.cells.shift();
    this.variables.expire();
    void this.remote?.send("addCell", cell);
  }

  reset(): void {
    this.cells = [];
    this.variables = new Variables(this.live);
    void this.remote?.send("reset");
  }

  async complete(code: string, cursor: number): Promise<Completions> {
    const query = queryOf(code, cursor);
    const place = placeAt(query.code, query.cursor);
    const sources = { map: this.map, live: this.live };
    return completeAt(code.slice(0, query.cursor), place, sources, () => this.completeCode(query, place));
  }

  async inspect(code: string, cursor: number, columns?: number): Promise<MimeBundle | undefined> {
    const query = queryOf(code, cursor);
    const analyzer = this.analyzer();
    const page =
      (analyzer?.isWarm ? undefined : await this.inspectName(query)) ??
      (await analyzer?.ask("inspect", await this.informed(query)));
    return page && bundleOf(page, columns);
  }

  /** It comes at every key, so it never waits for the analyzer to warm up. */
  async signatureHint(code: string, cursor: number): Promise<SignatureHint | undefined> {
    const query = queryOf(code, cursor);
    const { call } = placeAt(query.code, query.cursor);
    if (!call) return undefined;
    const analyzer = this.analyzer();
    if (analyzer?.isWarm) return analyzer.ask("signatureHint", await this.informed(query));
    const [topic] = await this.topicsNamed(call.owner, call.name);
    return topic && hintFor(topic, call);
  }

  /** The answer to `name?`. The name may be `Class.member` or any expression that ends in a name. */
  async help(name: string, columns?: number): Promise<MimeBundle | undefined> {
    const topics = (await this.variables.has(name.split(".")[0])) ? [] : findTopics(this.map, name);
    if (topics.length > 0) return bundleOf(pageOf(this.map, topics), columns);
    return (await this.inspect(name, name.length, columns)) ?? this.helpOnHandWritten(name, columns);
  }

  async dispose(): Promise<void> {
    this.isDisposed = true;
    await this.remote?.end();
  }

  private async helpOnHandWritten(name: string, columns?: number): Promise<MimeBundle | undefined> {
    const page = await this.analyzer()?.ask("help", name);
    return page && bundleOf(page, columns);
  }

  private async completeCode(query: Query, place: Place): Promise<Completion[]> {
    const { within, prefix, owner, mayBeKey, call } = place;
    if (within === "comment" || (within === "code" && /^\d/.test(prefix))) return [];
    const analyzer = this.analyzer();
    const isPlainName = within === "code" && owner !== undefined;
    const statics = isPlainName && owner.length > 0 ? await staticsOf(this.map, this.variables, owner) : undefined;
    if (statics) return merged(matching(topicCompletions(statics), prefix, ({ text }) => text));
    if (mayBeKey && call) {
      // An option's name needs no list of the globals, whose cost grows with their number.
      const keys = await analyzer?.ask("complete", await this.informed(query), prefix);
      if (keys?.isLocal) return merged(keys.items);
    }
    const named = isPlainName ? await this.namesUnder(owner, prefix) : [];
    if (!analyzer?.isWarm && named.length > 0) return merged(named);
    const globals = owner?.length === 0 && named.length <= MOST_OFFERED ? named.map(({ text }) => text) : [];
    const informed = await this.informed({ ...query, offered: globals });
    const analysis = await analyzer?.ask("complete", informed, prefix, owner?.[0]);
    const items = [...(analysis?.items ?? []), ...(analysis?.isLocal ? [] : named)];
    return merged(matching(items, prefix, ({ text }) => text));
  }

  private async namesUnder(owner: string[], prefix: string): Promise<Completion[]> {
    const topics = await topicsUnder(this.map, this.live, this.variables, owner);
    const candidates = [...topicCompletions(topics), ...(await liveCompletions(this.live, owner))];
    const named = matching(candidates, prefix, ({ text }) => text);
    if (owner.length > 0) return named;
    // The user's globals come first, since they hide the library's.
    const types = await this.variables.typesOf(named.slice(0, MOST_TYPED).map(({ text }) => text));
    return [...[...types].map(([name, type]) => variableCompletion(name, type)), ...named];
  }

  private async inspectName({ code, cursor }: Query): Promise<Page | undefined> {
    const { within, owner, prefix, call } = placeAt(code, endOfName(code, cursor));
    const target = within === "code" && /^\D/.test(prefix) ? { owner, name: prefix } : call;
    const topics = target ? await this.topicsNamed(target.owner, target.name) : [];
    return topics.length > 0 ? pageOf(this.map, topics) : undefined;
  }

  private async topicsNamed(owner: string[] | undefined, name: string): Promise<Topic[]> {
    if (!owner || (owner.length === 0 && (await this.variables.has(name)))) return [];
    const topics = await topicsUnder(this.map, this.live, this.variables, owner);
    return topics.filter((topic) => nameOf(topic) === name);
  }

  get map(): GlueMap {
    this.catalog ??= catalogOf(this.plugins);
    return this.catalog;
  }

  private analyzer(): RemoteAnalyzer | undefined {
    if (this.isDisposed) return undefined;
    if (!this.remote || this.remote.hasEnded) {
      this.remote = new RemoteAnalyzer(this.plugins);
      for (const cell of this.cells) void this.remote.send("addCell", cell);
    }
    return this.remote;
  }

  /** The query with the live values and the files that bear on it. */
  private async informed(query: Query): Promise<Query> {
    const names = await this.remote?.ask("namesNeeded", query);
    if (!names) return query;
    const shapes = await this.variables.shapesOf(names.all, names.direct);
    const results = shapes.has("Out") ? undefined : await this.variables.resultsIn(query.code);
    if (results) shapes.set("Out", results);
    return { ...query, shapes, imports: await readImports(names.specifiers, this.live) };
  }
}

function queryOf(code: string, cursor: number): Query {
  return { code: withoutCommand(code), cursor: Math.max(0, Math.min(Math.trunc(cursor) || 0, code.length)) };
}

/** Blanks the `%time` before a cell's code, so that offsets hold. */
function withoutCommand(code: string): string {
  return code.replace(/^\s*%+\w+(?=\s)/, (command) => " ".repeat(command.length));
}
