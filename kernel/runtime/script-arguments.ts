// The `args` built-in: a script's own command line.
import JSON5 from "json5";
import { defineField, isPlainObject } from "../../bindings/glue/script-values.ts";
import { nearestName } from "../../common/nearest-name.ts";
import { realPathOf } from "../platform/paths.ts";
import type { Output } from "./output.ts";
import type { Scheduler } from "./scheduler.ts";
import { readScript } from "./script-file.ts";
import { type Option, optionsIn, typeOf, usageOf } from "./script-options.ts";

/** Ends a script that was asked for `--help`. The message is the text to show. */
export class HelpShown extends Error {}

class UsageError extends Error {
  override readonly name: string = "UsageError";
}

type Values = Map<Option, unknown>;

export class ScriptArguments {
  /** The one that is running. */
  script: { name: string; args: string[] } = { name: "FILE", args: [] };

  constructor(
    private readonly output: Output,
    private readonly scheduler: Pick<Scheduler, "abort">,
  ) {}

  parse(declared: unknown, description: string): object {
    try {
      return parseArguments(declared, description, this.script);
    } catch (error) {
      if (!(error instanceof HelpShown)) throw error;
      this.output.write("stdout", error.message);
      this.scheduler.abort(error);
      throw error;
    }
  }
}

/** The command line wins over `--conf` files, wherever they stand, and those over the defaults. */
function parseArguments(declared: unknown, description: string, script: ScriptArguments["script"]): object {
  const options = optionsIn(declared);
  const [fromFiles, typed]: Values[] = [new Map(), new Map()];
  const words: string[] = [];
  const rest = [...script.args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, dashes, name, attached] = /^(-{0,2})([\p{L}_$][\p{L}\d_$.-]*)(?:=(.*))?$/su.exec(word) ?? [];
    const option = name === undefined ? undefined : find(options, name);
    const negated = dashes && !option && attached === undefined ? find(options, name.replace(/^no-/, "")) : undefined;
    const next = (): string => attached ?? rest.shift() ?? fail(`${word} needs a value`);
    if (word === "--") words.push(...rest.splice(0));
    else if (name === undefined || (!dashes && attached === undefined)) words.push(word);
    else if (option && typeOf(option) === "boolean" && attached === undefined) {
      typed.set(option, /^(true|false)$/.test(rest[0]) ? rest.shift() === "true" : true);
    } else if (option) typed.set(option, checked(option, valueFor(option, next())));
    else if (negated && typeOf(negated) === "boolean") typed.set(negated, false);
    else if (dashes && /^h(elp)?$/.test(name)) throw new HelpShown(usageOf(options, description, script.name));
    else if (name === "conf") assign(options, "", readConfiguration(next()), fromFiles);
    else assign(options, name, isGroup(options, name) ? relaxed(next()) : undefined, typed);
  }
  const result = { _: words };
  for (const option of options) {
    const values = [typed, fromFiles].find((one) => one.has(option));
    place(result, option.name.split("."), values ? values.get(option) : option.default);
  }
  return result;
}

/** `--max-rounds` may stand for `maxRounds`. */
function find(options: Option[], name: string): Option | undefined {
  const camelCase = name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  return options.find((option) => option.name === name) ?? options.find((option) => option.name === camelCase);
}

function isGroup(options: Option[], name: string): boolean {
  return name === "" || options.some((option) => option.name.startsWith(`${name}.`));
}

/** Sets an option, or from an object those of a group. */
function assign(options: Option[], name: string, value: unknown, values: Values): void {
  const option = find(options, name);
  if (option) {
    values.set(option, checked(option, value));
  } else if (isGroup(options, name)) {
    if (!isPlainObject(value)) fail(`${name ? `--${name}` : "A --conf file"} must be an object, such as {name: 1}`);
    for (const [key, inner] of Object.entries(value)) assign(options, name ? `${name}.${key}` : key, inner, values);
  } else {
    const nearest = nearestName(
      name,
      options.map((one) => one.name),
    );
    fail(`There is no option --${name}. ${nearest ? `Did you mean --${nearest}?` : "--help lists the options"}`);
  }
}

function valueFor(option: Option, text: string): unknown {
  const type = typeOf(option);
  if (type === "string") return text;
  const value = relaxed(text);
  if (type === "number" && /^[+-]?\d+$/.test(text)) return Number(text);
  if (type !== "array") return value;
  const element = elementOf(option);
  const wantsText = element !== undefined && typeOf(element) === "string";
  if (Array.isArray(value) && (!wantsText || /["']/.test(text))) return value;
  // A shell takes the quotes off `["a", "b"]`, and people leave the brackets off.
  const list = text.trim().replace(/^\[(.*)\]$/s, "$1");
  const items = list === "" ? [] : list.split(",").map((item) => item.trim());
  return items.map((item) => (element && !/^["']/.test(item) ? valueFor(element, item) : relaxed(item)));
}

/** What each element of a list must be, if those of its default have one type. */
function elementOf(option: Option): Option | undefined {
  const elements = Array.isArray(option.default) ? option.default.map((one) => ({ ...option, default: one })) : [];
  const [first] = elements;
  if (!first || elements.some((element) => typeOf(element) !== typeOf(first))) return undefined;
  return typeOf(first) === "array" ? { ...option, default: elements.flatMap((element) => element.default) } : first;
}

/** JSON5, or else the text itself. */
function relaxed(text: string): unknown {
  try {
    return JSON5.parse(text);
  } catch {
    return text;
  }
}

function checked(option: Option, value: unknown): unknown {
  const type = typeOf(option);
  if (type !== "any" && type !== typeOf({ ...option, default: value })) {
    fail(`--${option.name} must be ${/^[ao]/.test(type) ? "an" : "a"} ${type}, not ${JSON5.stringify(value)}`);
  }
  const element = elementOf(option);
  if (element && Array.isArray(value)) {
    for (const [index, item] of value.entries()) checked({ ...element, name: `${option.name}[${index}]` }, item);
  }
  return value;
}

/** The user named this file, not the script, so it needs no grant. */
function readConfiguration(path: string): unknown {
  try {
    const text = readScript(realPathOf(path), path);
    return text.trim() === "" ? {} : JSON5.parse(text);
  } catch (error) {
    const { message } = error as Error;
    return fail(error instanceof SyntaxError ? `Cannot read "${path}": ${message.replace("JSON5: ", "")}` : message);
  }
}

function place(holder: object, [key, ...deeper]: string[], value: unknown): void {
  if (deeper.length === 0 || !Object.hasOwn(holder, key)) defineField(holder, key, deeper.length === 0 ? value : {});
  if (deeper.length > 0) place(Reflect.get(holder, key), deeper, value);
}

function fail(message: string): never {
  throw new UsageError(message);
}
