// Annotations for the Lua language server.
import { allEntries, type ClassEntry, type Entry, find, type GlueMap, type Operator } from "../glue/map.ts";
import { allOperators, allTypes, classPaths, ownEntries } from "../glue/survey.ts";
import type { Parameter, Signature, Type } from "../glue/type.ts";
import { parseDoc } from "../help/doc-comment.ts";
import { isName } from "../lua/names.ts";

const EVENTS: Partial<Record<Operator, string>> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "mod",
  "**": "pow",
  "&": "band",
  "|": "bor",
  "^": "bxor",
  "unary -": "unm",
  "unary ~": "bnot",
};

const PREAMBLE = `---@class Promise<T>: { await: fun(self: Promise<T>): T }

---@class Error
---@field name string
---@field message string
---@field where? string`;

/** A file that declares a map's names as globals. It repeats no member, since the server skips a file above 500 kB. */
export function printLuaAnnotations(map: GlueMap): string {
  const paths = classPaths(map);
  const aliases = [...allTypes(map)].map(([path, { type, doc }]) => {
    const name = typeName(path);
    if (type.kind !== "object") return [...comment(doc), `---@alias ${name} ${typeText(type)}`];
    const fields = type.fields.flatMap((field) => fieldLines(field.name, field.type, field.doc, field.optional));
    return [...comment(doc), `---@class ${name}`, ...fields];
  });
  const values = [...allEntries(map)].flatMap(([name, entry]) => (isName(name) ? entryBlocks(name, entry, paths) : []));
  return `${[[PREAMBLE], ...aliases, ...values].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

/** `path` is how Lua reaches the entry. */
function entryBlocks(path: string, entry: Entry, paths: Map<ClassEntry, string>, self?: string): string[][] {
  switch (entry.kind) {
    case "function":
      return entry.signatures.map((signature) => functionLines(path, signature, self));
    case "property":
      return [[...comment(entry.doc), `---@type ${typeText(entry.type)}`, `${path} = nil`]];
    case "class":
      return paths.get(entry) === path ? classBlocks(path, entry, paths) : [[`${path} = ${paths.get(entry)}`]];
    case "map":
      return [
        [...comment(entry.doc), `${path} = {}`],
        ...[...allEntries(entry)].flatMap(([name, inner]) => entryBlocks(memberPath(path, name), inner, paths)),
      ];
  }
}

/** Instances have the class's name as their type, and the class itself has that name with `.class`. */
function classBlocks(path: string, entry: ClassEntry, paths: Map<ClassEntry, string>): string[][] {
  const name = typeName(path);
  const basePath = entry.base && paths.get(entry.base);
  const base = basePath && typeName(basePath);
  const returns: Type = { kind: "named", name: path };
  const selected = (side: "members" | "statics"): [string, Entry][] =>
    [...ownEntries(entry[side], entry.base?.[side])].filter(([key]) => !key.startsWith("["));
  const members = selected("members");
  const fields = members.flatMap(([key, one]) => {
    if (one.kind === "property") return fieldLines(key, one.type, one.doc, false, name);
    return isName(key) || one.kind !== "function" ? [] : [`---@field [${quoted(key)}] function`];
  });
  const constructors = entry.isError
    ? [{ parameters: [{ name: "message", type: { kind: "string" } } as const] }]
    : entry.construct?.signatures;
  const instanceBase = base ?? (entry.isError ? "Error" : undefined);
  const methods = members.flatMap(([key, one]) =>
    one.kind === "function" && isName(key) ? entryBlocks(`instance:${key}`, one, paths, name) : [],
  );
  return [
    [
      "do",
      ...comment(entry.doc),
      `---@class ${name}${instanceBase ? `: ${instanceBase}` : ""}`,
      ...fields,
      ...operatorLines(entry, name),
      "local instance = {}",
    ],
    ...methods,
    ["end"],
    [
      ...comment(entry.doc),
      `---@class ${name}.class${base ? `: ${base}.class` : ""}`,

      `${path} = {}`,
    ],
    ...(constructors ?? []).map((signature) => functionLines(`${path}.new`, { ...signature, returns })),
    ...(entry.construct
      ? [["--- A subclass, whose methods the host calls too.", "---@return table", `function ${path}:extend() end`]]
      : []),
    ...selected("statics").flatMap(([key, one]) => entryBlocks(memberPath(path, key), one, paths, name)),
  ];
}

function operatorLines(entry: ClassEntry, self: string): string[] {
  return Object.entries(allOperators(entry)).flatMap(([operator, method]) => {
    const member = find(entry.members, method);
    const signatures = member?.kind === "function" ? member.signatures : [];
    const event = EVENTS[operator as Operator];
    return signatures.flatMap(({ parameters, returns }) => {
      const operand = parameters.length > 0 ? typeText(parameters[0].type, self) : "";
      if (event) return [`---@operator ${event}${operand && `(${operand})`}: ${typeText(returns, self)}`];
      const isIndex =
        (operator === "[]" || operator === "[list]") && parameters.filter(({ optional }) => !optional).length === 1;
      return isIndex ? [`---@field [${operand}] ${typeText(returns, self)}`] : [];
    });
  });
}

function functionLines(path: string, { parameters, returns, doc }: Signature, self?: string): string[] {
  const names = parameters.map(parameterName).join(", ");
  const givesReceiver = returns.kind === "this" && path.startsWith("instance:");
  const result = givesReceiver ? "Self" : typeText(returns, self);
  return [
    ...comment(doc),
    ...(givesReceiver ? ["---@generic Self", "---@param self Self"] : []),
    ...parameters.map((one) => `---@param ${parameterName(one)}${one.optional ? "?" : ""} ${typeText(one.type, self)}`),
    ...(result === "nil" ? [] : [`---@return ${result}`]),
    path.includes("[") ? `${path} = function(${names}) end` : `function ${path}(${names}) end`,
  ];
}

function fieldLines(name: string, type: Type, doc?: string, optional?: boolean, self?: string): string[] {
  return [...comment(doc), `---@field ${keyText(name)}${optional ? "?" : ""} ${typeText(type, self)}`];
}

/** `self` is the class that `this` stands for. */
function typeText(type: Type, self: string = "any"): string {
  const text = (inner: Type): string => typeText(inner, self);
  const grouped = (inner: Type): string => (/^fun|\|/.test(text(inner)) ? `(${text(inner)})` : text(inner));
  switch (type.kind) {
    case "number":
    case "string":
    case "boolean":
      return type.kind;
    case "bigint":
      return "integer";
    case "null":
    case "undefined":
    case "void":
      return "nil";
    case "unknown":
      return "any";
    case "this":
      return self;
    case "generic":
      return type.constraint ? text(type.constraint) : "any";
    case "literal":
      return typeof type.value === "string"
        ? quoted(type.value)
        : Number.isInteger(Number(type.value))
          ? `${type.value}`
          : "number";
    case "array":
    case "arrayLike":
      return `${grouped(type.element)}[]`;
    case "tuple":
      return `[${type.elements.map(text).join(", ")}]`;
    case "builtin":
      return builtinText(type.name, (type.arguments ?? []).map(grouped));
    case "object":
      return `{ ${type.fields.map(({ name, optional, type }) => `${keyText(name)}${optional ? "?" : ""}: ${grouped(type)}`).join(", ")} }`;
    case "record":
      return `table<string, ${grouped(type.value)}>`;
    case "union":
      return (
        [...new Set(type.options.map((option) => (option.kind === "function" ? grouped(option) : text(option))))].join(
          "|",
        ) || "nil"
      );
    case "function": {
      const { parameters, returns } = type.signature;
      const list = parameters.map((one) => `${parameterName(one)}${one.optional ? "?" : ""}: ${grouped(one.type)}`);
      return `fun(${list.join(", ")})${returns.kind === "void" ? "" : `: ${text(returns)}`}`;
    }
    case "promise":
      return `Promise<${grouped(type.element)}>`;
    case "iterable":
      return `${grouped(type.element)}[]|(fun(): ${text(type.element)})`;
    case "iterator":
    case "iterableIterator":
      return `fun(): ${text(type.element)}`;
    case "named":
      return typeName(type.name);
    case "constructor":
      return `${typeName(type.name)}.class`;
  }
}

function builtinText(name: string, [first = "any", second = "any"]: string[]): string {
  if (name === "Map") return `table<${first}, ${second}>`;
  if (name === "Set") return `${first}[]`;
  if (name === "Date") return "string";
  return name.endsWith("Error") ? "Error" : name.startsWith("Float") ? "number[]" : "integer[]";
}

function parameterName({ name, rest }: Parameter): string {
  return rest ? "..." : isName(name) && name !== "self" ? name : `_${name.replace(/\W/g, "")}`;
}

function memberPath(path: string, name: string): string {
  return isName(name) ? `${path}.${name}` : `${path}[${quoted(name)}]`;
}

function keyText(name: string): string {
  return isName(name) ? name : `[${quoted(name)}]`;
}

function typeName(path: string): string {
  return path.replace(/[^\w.]/g, "_");
}

function quoted(text: string): string {
  return `"${text.replace(/["\\\p{Cc}\u2028\u2029]/gu, (unit) => `\\u{${unit.charCodeAt(0).toString(16)}}`)}"`;
}

/** Without the examples, which are TypeScript. The text cannot become an annotation, nor steer a terminal. */
function comment(doc: string | undefined): string[] {
  const { text } = parseDoc(doc);
  const lines = text ? text.split(/\r\n|[\r\n\u2028\u2029]/) : [];
  return lines.map((line) => `--- ${line.replace(/^(\s*)(?=[@|])/, "$1\\").replace(/\p{Cc}/gu, "\ufffd")}`.trimEnd());
}
