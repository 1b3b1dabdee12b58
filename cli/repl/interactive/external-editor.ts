import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LANGUAGES } from "../../../kernel/api/languages.ts";
import { dialect } from "../editor/dialect.ts";

/** Blocks until the user's editor has ended, and gives the text as it was saved. */
export function editExternally(text: string): string {
  const editor = process.env.VISUAL || process.env.EDITOR || (process.platform === "win32" ? "notepad" : "vi");
  const folder = mkdtempSync(join(tmpdir(), "gluepad-"));
  const file = join(folder, `input${LANGUAGES[dialect.language].extension}`);
  try {
    writeFileSync(file, `${text}\n`);
    // The variable may hold flags, so a shell reads it. The path goes by the environment, and needs no escaping.
    const argument = process.platform === "win32" ? '"%GLUEPAD_INPUT%"' : '"$GLUEPAD_INPUT"';
    const env = { ...process.env, GLUEPAD_INPUT: file };
    const { status, signal, error } = spawnSync(`${editor} ${argument}`, { shell: true, stdio: "inherit", env });
    if (status !== 0)
      throw new Error(`The editor "${editor}" failed (${error?.message ?? signal ?? `status ${status}`})`);
    return readFileSync(file, "utf8")
      .replace(/^\ufeff/, "")
      .replace(/\r\n?/g, "\n")
      .trimEnd();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
