import { existsSync } from "node:fs";
import { posix, win32 } from "node:path";
import { LANGUAGES, type LanguageName } from "../api/languages.ts";
import { PROTOCOL_VERSION } from "./wire.ts";

/** At most one of these. With none, the user's own folder. */
export interface InstallPlace {
  user?: boolean;
  sysPrefix?: boolean;
  prefix?: string;
}

export interface Machine {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
}

/** The content of kernel.json. `command` starts Gluepad. */
export function kernelspec(
  command: string[],
  flags: string[],
  language: LanguageName = "typescript",
): Record<string, unknown> {
  return {
    // Jupyter fills in the kernelspec's folder, so a copy of it under another name keeps its own flags.
    argv: [...command, "kernel", "{connection_file}", ...flags, "--spec={resource_dir}"],
    display_name: `Gluepad (${LANGUAGES[language].title})`,
    language,
    kernel_protocol_version: PROTOCOL_VERSION,
    // Windows has no signal for it.
    interrupt_mode: "message",
    // Where this is set, Node parses all its certificates before it starts. Only a plugin could use them.
    env: flags.some((flag) => flag.startsWith("--plugin")) ? {} : { NODE_EXTRA_CA_CERTS: "" },
    metadata: { debugger: false },
  };
}

/** The folder in which Jupyter will look for the kernelspec. */
export function kernelspecFolder(place: InstallPlace, machine: Machine, language: LanguageName = "typescript"): string {
  const { resolve } = pathsOn(machine);
  if ([place.user, place.sysPrefix, place.prefix !== undefined].filter(Boolean).length > 1) {
    throw new Error("Give only one of --user, --sys-prefix and --prefix");
  }
  if (place.prefix === "") throw new Error("--prefix needs a folder");
  const prefix = place.sysPrefix ? environmentPrefix(machine) : place.prefix;
  return resolve(
    prefix === undefined ? userFolder(machine) : resolve(prefix, "share", "jupyter"),
    "kernels",
    LANGUAGES[language].kernel,
  );
}

function userFolder(machine: Machine): string {
  const { platform, env, home } = machine;
  const { join } = pathsOn(machine);
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const native = !/^(|no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "");
  if (platform === "darwin")
    return native ? join(home, "Library/Application Support/jupyter") : join(home, "Library/Jupyter");
  if (platform !== "win32") return join(env.XDG_DATA_HOME || join(home, ".local/share"), "jupyter");
  const appData = native ? env.LOCALAPPDATA : env.APPDATA;
  return appData ? join(appData, "jupyter") : join(env.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
}

/** Python's `sys.prefix` without Python: the active environment, or the one that holds the `jupyter` command. */
function environmentPrefix(machine: Machine): string {
  const { platform, env } = machine;
  const { join, dirname, delimiter } = pathsOn(machine);
  const active = env.VIRTUAL_ENV || env.CONDA_PREFIX;
  if (active) return active;
  const command = platform === "win32" ? "jupyter.exe" : "jupyter";
  const folder = env.PATH?.split(delimiter).find((entry) => entry !== "" && existsSync(join(entry, command)));
  // A version manager's shims stand for an environment that only it can name.
  if (folder && !/shims[\\/]?$/.test(folder)) return dirname(folder);
  throw new Error("--sys-prefix found no Python environment: activate one, or name its folder with --prefix");
}

function pathsOn({ platform }: Machine): typeof posix {
  return platform === "win32" ? win32 : posix;
}
