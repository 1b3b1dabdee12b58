import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Page } from "../../bindings/help/page.ts";
import { findTopics, nameOf, type Topic } from "../../bindings/help/topics.ts";
import type { MimeBundle } from "../events.ts";
import type { Completion, Completions, SignatureHint } from "../interpreter.ts";
import type { CompiledPlugin } from "../plugins/compiled-plugin.ts";
import type { Query } from "./analysis/analyzer.ts";
import { completeCommand, matching, merged } from "./completions.ts";
import { endOfName, type Place, placeAt } from "./cursor.ts";
import { bundleOf, pageOf } from "./help.ts";
import type { Live, LiveVariable } from "./live.ts";
import { catalogOf } from "./quick/catalog.ts";
import { hintFor, liveCompletions, topicCompletions, topicsUnder } from "./quick/names.ts";
import { completePath, expectsPath } from "./quick/paths.ts";
import { RemoteAnalyzer } from "./remote-analyzer.ts";
import { liveShape } from "./shapes.ts";

/** Cells are kept for an analyzer that starts late. Names from older ones still have their live types. */
const MOST_CELLS = 2000;

/**
 * Completion, inspection and help. Making one costs nothing: the analyzer starts at the first question. Until it is
 * warm, plain names are answered from the map and the live values, and other questions wait for it.
 */
export class LanguageService {
  private readonly plugins: CompiledPlugin[];
  private readonly live: Live;
  private cells: string[] = [];
  private variables: LiveVariable[] = [];
  /** The arrays and objects whose shape the analyzer has not been told. */
  private unexplored: Set<string> = new Set();
  private areVariablesStale: boolean = true;
  private isDisposed: boolean = false;
  private remote?: RemoteAnalyzer;
  private catalog?: GlueMap;

  constructor({ plugins, live }: { plugins: CompiledPlugin[]; live: Live }) {
    this.plugins = plugins;
    this.live = live;
  }

  /** Call it when a cell has run, whether or not it failed. */
  addCell(code: string): void {
    const cell = withoutCommand(code);
    if (this.cells.push(cell) > MOST_CELLS) this.cells.shift();
    this.areVariablesStale = true;
    void this.remote?.send("addCell", cell);
  }

  reset(): void {
    this.cells = [];
    this.variables = [];
    this.areVariablesStale = true;
    void this.remote?.send("reset");
  }

  async complete(code: string, cursor: number): Promise<Completions> {
    const query = queryOf(code, cursor);
    const command = /^\s*(%\w*)$/.exec(code.slice(0, query.cursor))?.[1];
    if (command) return { start: query.cursor - command.length, end: query.cursor, items: completeCommand(command) };
    const loaded = /^\s*%load\s+(.*)$/.exec(code.slice(0, query.cursor))?.[1];
    const place = placeAt(query.code, query.cursor);
    const path = loaded ?? (expectsPath(this.map, place) ? place.prefix : undefined);
    const items = path === undefined ? await this.completeCode(query, place) : await completePath(path, this.live);
    return { start: query.cursor - (path ?? place.prefix).length, end: query.cursor, items };
  }

  async inspect(code: string, cursor: number, columns?: number): Promise<MimeBundle | undefined> {
    const query = queryOf(code, cursor);
    const analyzer = await this.informedAnalyzer(query);
    const page =
      (analyzer?.isWarm ? undefined : await this.inspectName(query)) ?? (await analyzer?.ask("inspect", query));
    return page && bundleOf(page, columns);
  }

  /** It comes at every key, so it never waits for the analyzer to warm up. */
  async signatureHint(code: string, cursor: number): Promise<SignatureHint | undefined> {
    const query = queryOf(code, cursor);
    const { call } = placeAt(query.code, query.cursor);
    if (!call) return undefined;
    const analyzer = await this.informedAnalyzer(query);
    if (analyzer?.isWarm) return analyzer.ask("signatureHint", query);
    const [topic] = await this.topicsNamed(call.owner, call.name);
    return topic && hintFor(topic, call);
  }

  /** The answer to `name?`. The name may be `Class.member` or any expression that ends in a name. */
  async help(name: string, columns?: number): Promise<MimeBundle | undefined> {
    await this.refreshVariables();
    const topics = this.ownNames().has(name.split(".")[0]) ? [] : findTopics(this.map, name);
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
    const analyzer = await this.informedAnalyzer(query);
    const isPlainName = within === "code" && owner !== undefined;
    const candidates = isPlainName ? await this.namesUnder(owner) : [];
    const named = matching(candidates, prefix, ({ text }) => text);
    if (!analyzer?.isWarm && named.length > 0 && !(mayBeKey && call)) return merged(named);
    const analysis = await analyzer?.ask("complete", query, prefix, owner?.[0]);
    const items = [...(analysis?.items ?? []), ...(analysis?.isLocal ? [] : named)];
    return merged(matching(items, prefix, ({ text }) => text));
  }

  private async namesUnder(owner: string[]): Promise<Completion[]> {
    const variables = (owner.length === 0 ? this.variables : []).map(({ name, type }): Completion => {
      return type === "function"
        ? { text: name, kind: type }
        : { text: name, kind: "variable", signature: `${name}: ${type}` };
    });
    const topics = await topicsUnder(this.map, this.live, owner, this.ownNames());
    return [...variables, ...topicCompletions(topics), ...(await liveCompletions(this.live, owner))];
  }

  private async inspectName({ code, cursor }: Query): Promise<Page | undefined> {
    const { within, owner, prefix, call } = placeAt(code, endOfName(code, cursor));
    const target = within === "code" && /^\D/.test(prefix) ? { owner, name: prefix } : call;
    const topics = target ? await this.topicsNamed(target.owner, target.name) : [];
    return topics.length > 0 ? pageOf(this.map, topics) : undefined;
  }

  private async topicsNamed(owner: string[] | undefined, name: string): Promise<Topic[]> {
    const topics = owner ? await topicsUnder(this.map, this.live, owner, this.ownNames()) : [];
    return topics.filter((topic) => nameOf(topic) === name);
  }

  private get map(): GlueMap {
    this.catalog ??= catalogOf(this.plugins);
    return this.catalog;
  }

  /** The user's globals, which hide the library's. */
  private ownNames(): Set<string> {
    return new Set(this.variables.map(({ name }) => name));
  }

  private analyzer(): RemoteAnalyzer | undefined {
    if (this.isDisposed) return undefined;
    if (!this.remote || this.remote.hasEnded) {
      this.remote = new RemoteAnalyzer(this.plugins);
      for (const cell of this.cells) void this.remote.send("addCell", cell);
      void this.remote.send("setVariables", this.variables);
    }
    return this.remote;
  }

  /** The analyzer, once it knows the variables, and what is in the arrays and objects that the code names. */
  private async informedAnalyzer({ code }: Query): Promise<RemoteAnalyzer | undefined> {
    await this.refreshVariables();
    const analyzer = this.analyzer();
    for (const name of code.match(/[\p{ID_Continue}$]+/gu) ?? []) {
      const shape = this.unexplored.delete(name) ? await liveShape(this.live, name) : undefined;
      if (shape) void analyzer?.send("setShape", name, shape);
    }
    return analyzer;
  }

  private async refreshVariables(): Promise<void> {
    // While a cell runs, `members` says so at once, where `variables` would wait. `NaN` is always there, and small.
    if (!this.areVariablesStale || !(await this.live.members(["NaN"]))) return;
    this.areVariablesStale = false;
    this.variables = await this.live.variables();
    const containers = this.variables.filter(({ type }) => type === "Array" || type === "Object");
    this.unexplored = new Set(containers.map(({ name }) => name));
    void this.remote?.send("setVariables", this.variables);
  }
}

function queryOf(code: string, cursor: number): Query {
  return { code: withoutCommand(code), cursor: Math.max(0, Math.min(Math.trunc(cursor) || 0, code.length)) };
}

/** Blanks the `%time` before a cell's code, so that offsets hold. */
function withoutCommand(code: string): string {
  return code.replace(/^\s*%+\w+(?=\s)/, (command) => " ".repeat(command.length));
}
