import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";

/** A stock server with no flags that bear on plugins: the one in `folder`, which `gluepad init` has set up. */
export function tsserver(folder) {
  const script = join(folder, "node_modules/typescript/lib/tsserver.js");
  const child = spawn(process.execPath, [script, "--disableAutomaticTypingAcquisition"], { cwd: folder });
  const waiting = new Map();
  let seq = 0;
  createInterface({ input: child.stdout }).on("line", (line) => {
    const message = line.startsWith("{") && JSON.parse(line);
    if (message.type === "response") waiting.get(message.request_seq)?.(message);
  });
  async function ask(command, args) {
    child.stdin.write(`${JSON.stringify({ seq: ++seq, type: "request", command, arguments: args })}\n`);
    const { success, body, message } = await new Promise((resolve) => waiting.set(seq, resolve));
    if (!success && message !== "No content available.") throw new Error(message);
    return body;
  }
  return {
    ask,
    /** Opens a file with this text, and gives the place of the `§` in it. */
    async open(name, marked) {
      const file = join(folder, name);
      await ask("updateOpen", { openFiles: [{ file, fileContent: marked.replace("§", "") }] });
      const before = marked.split("§")[0].split("\n");
      return { file, line: before.length, offset: before.at(-1).length + 1 };
    },
    end: () => child.kill(),
  };
}
