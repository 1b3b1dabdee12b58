import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { scratchFolder } from "./scratch.ts";
import { CLI } from "./terminal.ts";

/** A scratch folder that holds these files. */
export function folderWith(files = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Starts a command with pipes, and ends it with the test. */
export function started([command, ...args], { cwd = scratchFolder(), env } = {}) {
  const child = spawn(command, args, { cwd, env: env ?? { PATH: process.env.PATH, HOME: cwd } });
  child.stdin.on("error", () => {});
  onTestFinished(() => child.kill("SIGKILL"));
  return child;
}

/** Runs a command to its end. */
export async function finished(command, { input = "", ...options } = {}) {
  const child = started(command, options);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { stdout, stderr, status };
}

export function gluepad(args, options) {
  return finished([...CLI, ...args], options);
}
