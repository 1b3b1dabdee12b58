import type { Token } from "js-tokens";
import type { GlueMap } from "../../bindings/glue/map.ts";
import { findTopics, nameOf, searchTopics, type Topic } from "../../bindings/help/topics.ts";
import { dotted, isName, KEYWORDS } from "../../bindings/lua/names.ts";
import type { MimeBundle, Variable } from "../api/events.ts";
import type { Completion, Completions, SignatureHint } from "../api/interpreter.ts";
import { catalogOf } from "../completion/catalog.ts";
import { completeAt } from "../completion/complete-at.ts";
import { matching, merged } from "../completion/completions.ts";
import { type Call, endOfName, type Place, placeAt } from "../completion/cursor.ts";
import { hintFor, topicCompletions, topicsUnder, type Variables, variableCompletion } from "../completion/names.ts";
import { bundleOf, pageOf } from "../library/help.ts";
import type { Live } from "../link/live.ts";
import type { CompiledPlugin } from "../plugins/compiled-plugin.ts";
import { withLuaBuiltins } from "./builtins-map.ts";
import { luaTokens } from "./syntax/tokens.ts";

/** Completion, inspection and help for Lua, from the map and the live values. */
export class LuaAssistant {
  readonly map: GlueMap;
  private readonly variables: Variables;

  constructor(
    plugins: CompiledPlugin[],
    private readonly live: Live,
  ) {
    this.map = catalogOf(plugins, withLuaBuiltins);
    this.variables = { has: async (name) => (await this.variableNamed(name)) !== undefined };
  }

  async complete(code: string, at: number): Promise<Completions> {
    const cursor = Math.max(0, Math.min(Math.trunc(at) || 0, code.length));
    const before = code.slice(0, cursor);
    const place = placeIn(code, cursor);
    return completeAt(before, place, { map: this.map, live: this.live }, () => this.namesAt(place, before));
  }

  async inspect(code: string, cursor: number, columns?: number): Promise<MimeBundle | undefined> {
    const { within, owner, prefix, call } = placeIn(code, endOfName(code, cursor));
    const target = within === "code" && isName(prefix) ? { owner, name: prefix } : call;
    if (!target) return undefined;
    const variable = target.owner?.length === 0 ? await this.variableNamed(target.name) : undefined;
    const topics = variable ? findTopics(this.map, variable.type) : await this.topicsNamed(target);
    const heading = variable
      ? [{ kind: "code" as const, text: `${variable.name}: ${variable.type} = ${variable.summary}` }]
      : [];
    return variable || topics.length > 0 ? bundleOf([...heading, ...pageOf(this.map, topics)], columns) : undefined;
  }

  async signatureHint(code: string, cursor: number): Promise<SignatureHint | undefined> {
    const { call } = placeIn(code, cursor);
    const [topic] = call ? await this.topicsNamed(call) : [];
    return call && topic && hintFor(topic, call);
  }

  /** The answer to `name?`. */
  async help(name: string, columns?: number): Promise<MimeBundle | undefined> {
    const topics = (await this.variables.has(name.split(/[.:]/)[0])) ? [] : searchTopics(this.map, dotted(name));
    return topics.length > 0 ? bundleOf(pageOf(this.map, topics), columns) : this.inspect(name, name.length, columns);
  }

  private async namesAt({ within, prefix, owner, mayBeKey, call }: Place, before: string): Promise<Completion[]> {
    if (within !== "code" || !owner || /^\d/.test(prefix)) return [];
    const keys = mayBeKey && call ? matching(await this.optionsOf(call), prefix, ({ text }) => text) : [];
    if (keys.length > 0) return merged(keys);
    const topics = await topicsUnder(this.map, this.live, this.variables, owner);
    const members = await this.live.members(owner);
    const [named] = owner.length > 0 ? findTopics(this.map, owner.join(".")) : [];
    const isConstructible = named?.subject.kind === "class" && named.subject.construct && members?.type === "table";
    const isGlobal = owner.length === 0;
    const variables = isGlobal && members ? await this.live.variables() : [];
    const items: Completion[] = [
      ...variables.map(({ name, type }) => variableCompletion(name, type)),
      ...topicCompletions(topics),
      ...(isConstructible ? [{ ...topicCompletions([named])[0], text: "new", kind: "method" as const }] : []),
      ...(members?.names ?? []).map(
        ({ name, kind }): Completion =>
          isGlobal ? { text: name, kind: kind === "method" ? "function" : "variable" } : { text: name, kind },
      ),
      ...(isGlobal ? [...KEYWORDS].map((text): Completion => ({ text, kind: "keyword" })) : []),
    ];
    const needsMethod = /:\s*\w*$/.test(before.slice(-200));
    const fitting = items.filter(
      ({ text, kind }) => (kind === "keyword" || isName(text)) && (!needsMethod || kind === "method"),
    );
    return merged(matching(fitting, prefix, ({ text }) => text));
  }

  /** The names of the options that a call takes at the cursor. */
  private async optionsOf(call: Call): Promise<Completion[]> {
    const callees = (await this.topicsNamed(call)).map(({ subject }) =>
      subject.kind === "class" ? subject.construct : subject,
    );
    const signatures = callees.flatMap((callee) => (callee?.kind === "function" ? callee.signatures : []));
    return signatures.flatMap(({ parameters }) => {
      const declared = parameters[call.argument]?.type;
      const [alias] = declared?.kind === "named" ? findTopics(this.map, declared.name) : [];
      const type = alias?.subject.kind === "alias" ? alias.subject.type : declared;
      return type?.kind === "object"
        ? type.fields.map(({ name }): Completion => ({ text: name, kind: "property" }))
        : [];
    });
  }

  private async topicsNamed({ owner, name }: Pick<Call, "owner" | "name">): Promise<Topic[]> {
    if (!owner || (owner.length === 0 && (await this.variables.has(name)))) return [];
    if (name === "new") return findTopics(this.map, owner.join("."));
    const topics = await topicsUnder(this.map, this.live, this.variables, owner);
    return topics.filter((topic) => nameOf(topic) === name);
  }

  /** While a cell runs, `members` says so at once, where `variables` would wait. */
  private async variableNamed(name: string): Promise<Variable | undefined> {
    return (await this.live.members([name])) && (await this.live.variables([name]))[0];
  }
}

/** A colon leads to a member, as a dot does. */
function placeIn(code: string, cursor: number): Place {
  const tokenize = (text: string): Token[] =>
    [...luaTokens(text)].map((token) => (token.value === ":" ? { ...token, value: "." } : token));
  return placeAt(code, cursor, tokenize);
}
