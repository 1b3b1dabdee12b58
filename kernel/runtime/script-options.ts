// The options that a script declares to `args`.
import JSON5 from "json5";
import { isPlainObject } from "../../bindings/glue/script-values.ts";
import { checkOptions } from "../../common/options.ts";

const DEEPEST = 8;

export interface Option {
  /** Dotted. */
  name: string;
  default: unknown;
  help: string;
}

export function optionsIn(declared: unknown): Option[] {
  const options = optionsUnder("", declared);
  const clash = options.find((one) => one.name === "_" || options.some(({ name }) => name.startsWith(`${one.name}.`)));
  if (clash) throw new TypeError(`args: ${clash.name} cannot be an option, since the name has another use`);
  return options;
}

function optionsUnder(name: string, declared: unknown): Option[] {
  if (!isPlainObject(declared) || name.split(".").length > DEEPEST) {
    throw new TypeError(`args: declare ${name || "each option"} as { default: …, help: "…" }`);
  }
  const inner = (key: string): string => (name ? `${name}.${key}` : key);
  if (!name || !("default" in declared)) {
    return Object.entries(declared).flatMap(([key, value]) => optionsUnder(inner(key), value));
  }
  checkOptions(`args: the declaration of ${name}`, declared, ["default", "help"]);
  const help = typeof declared.help === "string" ? declared.help : "";
  const fields = isPlainObject(declared.default) ? Object.entries(declared.default) : [];
  if (fields.length === 0) return [{ name, default: declared.default, help }];
  return fields.flatMap(([key, value]) => optionsUnder(inner(key), { default: value, help }));
}

export function typeOf(option: Option): string {
  if (option.default === null || option.default === undefined) return "any";
  return Array.isArray(option.default) ? "array" : typeof option.default;
}

export function usageOf(options: Option[], description: string, scriptName: string): string {
  const rows = options.map((option) => {
    const type = typeOf(option);
    const flag = `${option.name.length === 1 ? "-" : "--"}${option.name}`;
    const preset = type === "any" ? "" : `(default: ${JSON5.stringify(option.default, { quote: '"' })})`;
    return [
      type === "boolean" ? flag : `${flag} ${type === "any" ? "VALUE" : type.toUpperCase()}`,
      `${option.help} ${preset}`,
    ];
  });
  rows.push(["--conf FILE", "Read options from a JSON file"], ["--help", "Show this text"]);
  const width = Math.max(...rows.map(([flag]) => flag.length));
  const table = rows.map(([flag, text]) => `  ${flag.padEnd(width)}  ${text.trim()}`.trimEnd()).join("\n");
  const parts = [`Usage: gluepad run ${scriptName} -- [OPTION...]`, description, `Options:\n${table}`];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
