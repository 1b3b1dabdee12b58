import { mkdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { type InstallPlace, kernelspec, kernelspecFolder } from "../../kernel/jupyter/kernelspec.ts";
import { writeFile } from "../../stdlib/runtime/files.ts";

/** `gluepad install`: tells Jupyter how to start the kernel, with `kernelFlags`. */
export async function install(place: InstallPlace, kernelFlags: string[]): Promise<number> {
  let folder: string;
  try {
    folder = kernelspecFolder(place, { platform: process.platform, env: process.env, home: homedir() });
  } catch (error) {
    console.error(`gluepad: ${(error as Error).message}`);
    return 2;
  }
  // Whole paths, since Jupyter's PATH is often not that of this shell.
  const spec = kernelspec([process.execPath, realpathSync(process.argv[1])], kernelFlags);
  try {
    mkdirSync(folder, { recursive: true });
    writeFile(join(folder, "kernel.json"), Buffer.from(`${JSON.stringify(spec, null, 2)}\n`));
  } catch (error) {
    console.error(`gluepad: Cannot install the kernel in ${folder}: ${(error as Error).message}`);
    return 1;
  }
  console.log(`Installed the kernel "gluepad" in ${folder}`);
  return 0;
}
