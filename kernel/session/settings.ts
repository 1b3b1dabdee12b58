import { checkOptions, optionNames } from "../../common/options.ts";
import type { DisplayTarget } from "../api/events.ts";
import { isLanguage } from "../api/languages.ts";
import type { SandboxOptions } from "../api/options.ts";
import { FRONT_END, type FrontEndOption } from "../api/remedies.ts";
import type { Settings } from "../link/protocol.ts";
import { realPathOf } from "../platform/paths.ts";
import { checkDisplay, checkLimits } from "./call-options.ts";
import { contentsOf } from "./file-exchange.ts";
import { compilePlugins, foldersOfPackages } from "./outside-code.ts";

export const OPTION_NAMES: readonly string[] = optionNames<SandboxOptions>({
  language: true,
  memoryMb: true,
  timeoutMs: true,
  cpuMs: true,
  setup: true,
  allowRead: true,
  allowWrite: true,
  globals: true,
  files: true,
  packages: true,
  plugins: true,
  optionalPlugins: true,
  display: true,
  ask: true,
  compile: true,
});
/** The key under which a pool says that a sandbox is one of its own. */
export const POOLED: unique symbol = Symbol("pooled");
const PLAIN_TEXT: DisplayTarget = { kind: "text", columns: 80, rows: 24, colorLevel: 0, graphics: false };

/** Checks the options, fills in the defaults and compiles the plugins. */
export async function settingsFor(options: SandboxOptions & FrontEndOption): Promise<Settings> {
  checkOptions("A sandbox", options, OPTION_NAMES);
  checkDisplay("A sandbox's display", options.display);
  checkLimits(options);
  const { language = "typescript", memoryMb = 256, timeoutMs = 30_000, cpuMs = Infinity, setup } = options;
  if (setup !== undefined && typeof setup !== "string") throw new TypeError(`setup must be code, not ${typeof setup}`);
  if (!isLanguage(language))
    throw new RangeError(`language must be "typescript" or "lua", not ${JSON.stringify(language)}`);
  if (
    language === "lua" &&
    [options.packages, options.optionalPlugins].some((given) => Object.keys(given ?? {}).length > 0)
  )
    throw new TypeError("Lua has no import, so it takes no packages and no optionalPlugins. It does take plugins");
  const frontEnd = options[FRONT_END] ?? "program";
  return {
    language,
    memoryMb,
    timeoutMs,
    cpuMs,
    setup,
    allowRead: pathsIn(options, "allowRead").map(realPathOf),
    allowWrite: pathsIn(options, "allowWrite").map(realPathOf),
    files: options.files === undefined ? undefined : contentsOf(options.files),
    packages: foldersOfPackages(options.packages),
    ...(await compilePlugins(pathsIn(options, "plugins"), options.optionalPlugins, frontEnd)),
    display: { ...PLAIN_TEXT, ...options.display },
    compile: options.compile === false ? "never" : process.env.GLUEPAD_COMPILE === "always" ? "always" : "when hot",
    canAsk: options.ask !== undefined,
    frontEnd,
    isPooled: POOLED in options,
  };
}

/** An empty path would grant the working directory, and a string would grant each of its characters, "/" among them. */
function pathsIn(options: SandboxOptions, name: "allowRead" | "allowWrite" | "plugins"): string[] {
  const paths = options[name] ?? [];
  if (Array.isArray(paths) && paths.every((path) => typeof path === "string" && path !== "")) return paths;
  throw new TypeError(`${name} must be an array of paths`);
}
