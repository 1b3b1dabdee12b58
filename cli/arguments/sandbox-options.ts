import { resolve } from "node:path";
import { isLanguage, LANGUAGES, type LanguageName } from "../../kernel/api/languages.ts";
import { LEAST_MEMORY_MB, type SandboxOptions } from "../../kernel/api/options.ts";
import { existingFile, withHome } from "./files.ts";
import { type Invocation, valuesOf } from "./parse.ts";
import { DEFAULT_MEMORY_MB, UsageError } from "./syntax.ts";

export function sandboxOptions(invocation: Invocation): SandboxOptions {
  const memoryMb = positiveNumber(invocation, "memory", "megabytes") ?? DEFAULT_MEMORY_MB;
  if (memoryMb < LEAST_MEMORY_MB) throw new UsageError(`--memory must be at least ${LEAST_MEMORY_MB}, not ${memoryMb}`);
  return {
    language: languageOf(invocation),
    memoryMb,
    timeoutMs: 1000 * (positiveNumber(invocation, "timeout", "seconds") ?? Infinity),
    allowRead: granted(invocation, "allow-read"),
    allowWrite: granted(invocation, "allow-write"),
    plugins: pluginsOf(invocation),
    compile: !invocation.given.some(({ name }) => name === "no-compile"),
  };
}

/** The same options as flags that mean the same in any folder. */
export function portableFlags(invocation: Invocation): string[] {
  const { allowRead = [], allowWrite = [], plugins = [], compile } = sandboxOptions(invocation);
  const unlistable = [...allowRead, ...allowWrite].find((path) => path.includes(","));
  if (unlistable) throw new UsageError(`Cannot grant "${unlistable}": a comma separates paths`);
  const values = {
    language: valuesOf(invocation, "language").slice(-1),
    "allow-read": allowRead,
    "allow-write": allowWrite,
    memory: valuesOf(invocation, "memory").slice(-1),
    timeout: valuesOf(invocation, "timeout").slice(-1),
    plugin: plugins,
  };
  const flags = Object.entries(values).flatMap(([name, list]) => list.map((value) => `--${name}=${value}`));
  return compile ? flags : [...flags, "--no-compile"];
}

/** The one that is named, or else that of the scripts' extensions. */
export function languageOf(invocation: Invocation): LanguageName {
  const named = valuesOf(invocation, "language").at(-1);
  if (named !== undefined && !isLanguage(named))
    throw new UsageError(`--language is typescript or lua, not "${named}"`);
  const files = valuesOf(invocation, invocation.command === "run" ? "operand" : "interactive");
  const lua = files.find((path) => /\.lua$/i.test(path));
  const language = named ?? (lua ? "lua" : "typescript");
  const stranger = language === "lua" ? files.find((path) => /\.[cm]?[jt]s$/i.test(path)) : lua;
  if (stranger)
    throw new UsageError(`"${stranger}" is not ${LANGUAGES[language].title}, and a sandbox has one language`);
  return language;
}

export function pluginsOf(invocation: Invocation): string[] {
  return valuesOf(invocation, "plugin").map((path) => resolve(existingFile(withHome(path))));
}

function positiveNumber(invocation: Invocation, name: "memory" | "timeout", unit: string): number | undefined {
  const text = valuesOf(invocation, name).at(-1);
  if (text === undefined) return undefined;
  const value = Number(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new UsageError(`--${name} needs a number of ${unit} above 0, not "${text}"`);
}

function granted({ given }: Invocation, flag: "allow-read" | "allow-write"): string[] {
  const paths = given.filter(({ name }) => name === flag).flatMap(({ value = "/" }) => value.split(","));
  // It would stand for the working folder, where it is more likely a shell variable that was not set.
  if (paths.includes("")) throw new UsageError(`--${flag} has an empty path in its list`);
  return paths.map((path) => resolve(withHome(path)));
}
