import { SYMBOL_KEYS } from "./symbol-keys.ts";
import type { Field, Parameter, Signature, Type, TypeParameter } from "./type.ts";

const WRAPPERS = {
  arrayLike: "ArrayLike",
  iterable: "Iterable",
  iterator: "Iterator",
  iterableIterator: "IterableIterator",
  promise: "Promise",
} as const;

const RESERVED = new RegExp(
  "^(break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|" +
    "function|if|import|in|instanceof|let|new|null|return|super|switch|this|throw|true|try|typeof|var|void|while|with)$",
);

/** Lays out the fields of an object type. Declarations use it to give each field a line and its doc comment. */
export type FieldLayout = (fields: Field[]) => string;

const onOneLine: FieldLayout = (fields: Field[]): string =>
  fields.length === 0 ? "{}" : `{ ${fields.map((field) => formatField(field)).join("; ")} }`;

/** A type as TypeScript writes it. */
export function formatType(type: Type, layout: FieldLayout = onOneLine): string {
  const format = (inner: Type): string => formatType(inner, layout);
  switch (type.kind) {
    case "literal":
      return typeof type.value === "string" ? quote(type.value) : String(type.value);
    case "array":
      return `${type.readonly ? "readonly " : ""}${formatElement(type.element, layout)}[]`;
    case "tuple":
      return `${type.readonly ? "readonly " : ""}[${type.elements.map(format).join(", ")}]`;
    case "arrayLike":
    case "iterable":
    case "iterator":
    case "iterableIterator":
    case "promise":
      return `${"isAsync" in type && type.isAsync ? "Async" : ""}${WRAPPERS[type.kind]}<${format(type.element)}>`;
    case "builtin":
    case "named":
      return type.arguments?.length ? `${type.name}<${type.arguments.map(format).join(", ")}>` : type.name;
    case "object":
      return layout(type.fields);
    case "record":
      // An alias may name itself here, but not inside `Record`.
      return `{ [key: string]: ${format(type.value)} }`;
    case "union":
      if (type.options.length === 0) return "never";
      return type.options.map((one) => (one.kind === "function" ? `(${format(one)})` : format(one))).join(" | ");
    case "function":
      return `${formatHead(type.signature, layout)} => ${format(type.signature.returns)}`;
    case "constructor":
      return `typeof ${type.name}`;
    case "generic":
      return type.text;
    case "unknown":
      return type.isAny ? "any" : "unknown";
    default:
      return type.kind;
  }
}

/** `name(a: number, b?: string): void`. The name is printed as given, so it may be `Matrix.zeros` or `new Image`. */
export function formatSignature(name: string, signature: Signature, layout: FieldLayout = onOneLine): string {
  return `${name}${formatHead(signature, layout)}: ${formatType(signature.returns, layout)}`;
}

/** A signature's type parameters and parameters. */
export function formatHead(
  { typeParameters, thisType, parameters }: Signature,
  layout: FieldLayout = onOneLine,
): string {
  const all = thisType ? [{ name: "this", type: thisType }, ...parameters] : parameters;
  const list = all.map((parameter) => formatParameter(parameter, layout)).join(", ");
  return `${formatTypeParameters(typeParameters)}(${list})`;
}

export function formatParameter({ name, type, optional, rest }: Parameter, layout: FieldLayout = onOneLine): string {
  if (rest) return `...${name}: ${formatElement(type, layout)}[]`;
  return `${name}${optional ? "?" : ""}: ${formatType(type, layout)}`;
}

export function formatTypeParameters(parameters: TypeParameter[] | undefined): string {
  if (!parameters?.length) return "";
  const format = ({ name, constraint, default: fallback }: TypeParameter): string =>
    `${name}${constraint ? ` extends ${formatType(constraint)}` : ""}${fallback ? ` = ${formatType(fallback)}` : ""}`;
  return `<${parameters.map(format).join(", ")}>`;
}

export function formatField(field: Field, layout: FieldLayout = onOneLine): string {
  const name = `${formatKey(field.name)}${field.optional ? "?" : ""}`;
  if (field.method && field.type.kind === "function") return formatSignature(name, field.type.signature, layout);
  return `${field.readonly ? "readonly " : ""}${name}: ${formatType(field.type, layout)}`;
}

/** A member's name, in quotes unless it can stand bare. */
export function formatKey(name: string): string {
  return SYMBOL_KEYS.has(name) || (isIdentifier(name) && name !== "new") ? name : quote(name);
}

/** A function, a variable or a parameter can have this name. */
export function isBindingName(name: string): boolean {
  return isIdentifier(name) && !RESERVED.test(name);
}

export function isIdentifier(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

function formatElement(element: Type, layout: FieldLayout): string {
  const bindsLoosely =
    (element.kind === "union" && element.options.length > 0) ||
    element.kind === "function" ||
    element.kind === "constructor" ||
    (element.kind === "generic" && element.text.includes(" ")) ||
    ((element.kind === "array" || element.kind === "tuple") && element.readonly);
  return bindsLoosely ? `(${formatType(element, layout)})` : formatType(element, layout);
}

/** JSON leaves some control characters and line breaks as they are. */
function quote(text: string): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{Cc}\u2028\u2029]/gu, escaped);
}
