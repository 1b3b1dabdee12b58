import { mkdirSync, readFileSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { LANGUAGES, type LanguageName } from "../../kernel/api/languages.ts";
import { type InstallPlace, kernelspec, kernelspecFolder } from "../../kernel/jupyter/kernelspec.ts";
import { packageFile } from "../../kernel/platform/package-file.ts";
import { writeFile } from "../../stdlib/core/files/files.ts";
import { installedFlags } from "../arguments/installed.ts";
import { DEFAULT_MEMORY_MB } from "../arguments/syntax.ts";
import { literal } from "../terminal/sanitize.ts";

const LOGOS = ["logo-32x32.png", "logo-64x64.png", "logo-svg.svg"];

/** `gluepad install`: tells Jupyter how to start the kernel, with `kernelFlags`. */
export async function install(place: InstallPlace, kernelFlags: string[], language: LanguageName): Promise<number> {
  let folder: string;
  try {
    folder = kernelspecFolder(place, { platform: process.platform, env: process.env, home: homedir() }, language);
  } catch (error) {
    console.error(`gluepad: ${(error as Error).message}`);
    return 2;
  }
  // Whole paths, since Jupyter's PATH is often not that of this shell.
  const spec = kernelspec([process.execPath, realpathSync(process.argv[1])], kernelFlags, language);
  const earlier = installedFlags(folder)?.map(
    ({ name, value }) => `--${name}${value === undefined ? "" : `=${value}`}`,
  );
  try {
    mkdirSync(folder, { recursive: true });
    for (const logo of LOGOS) writeFile(join(folder, logo), readFileSync(packageFile(`assets/${logo}`)));
    writeFile(join(folder, "kernel.json"), Buffer.from(`${JSON.stringify(spec, null, 2)}\n`));
  } catch (error) {
    console.error(`gluepad: Cannot install the kernel in ${folder}: ${(error as Error).message}`);
    return 1;
  }
  const lines = [`Installed the kernel "${LANGUAGES[language].kernel}" in ${folder}`, ...changes(earlier, kernelFlags)];
  console.log(lines.map(literal).join("\n"));
  return 0;
}

function changes(earlier: string[] | undefined, flags: string[]): string[] {
  const has = (name: string): boolean => flags.some((flag) => flag.startsWith(`--${name}=`));
  const inForce = [
    ...flags,
    ...(has("memory") ? [] : [`${DEFAULT_MEMORY_MB} MB of memory (the default)`]),
    ...(has("timeout") ? [] : ["no time limit (the default)"]),
  ];
  const dropped = earlier?.filter((flag) => !flags.includes(flag)) ?? [];
  const list = (title: string, items: string[]): string[] =>
    items.length > 0 ? [title, ...items.map((item) => `  ${item}`)] : [];
  return [
    ...list("In force:", inForce),
    ...list("Dropped, since each install replaces the options of the one before:", dropped),
    ...(earlier ? ["Restart running kernels to apply this."] : []),
  ];
}
