import { spawn } from "node:child_process";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const SERVER = resolve("node_modules/typescript-language-server/lib/cli.mjs");

/** Opens a file in a stock `typescript-language-server`, and gives the first errors that it publishes. */
export async function publishedErrors(folder, name, text) {
  const child = spawn(process.execPath, [SERVER, "--stdio"], { cwd: folder });
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const textDocument = { uri: pathToFileURL(join(folder, name)), languageId: "typescript", version: 1, text };
  const params = {
    processId: process.pid,
    rootUri: pathToFileURL(folder),
    capabilities: { textDocument: { publishDiagnostics: {} } },
    initializationOptions: { disableAutomaticTypingAcquisition: true },
  };
  send({ id: 1, method: "initialize", params });
  try {
    for await (const message of messagesOf(child.stdout)) {
      if (message.id === 1 && !message.method) {
        if (message.error) throw new Error(message.error.message);
        send({ method: "initialized", params: {} });
        send({ method: "textDocument/didOpen", params: { textDocument } });
      }
      const errors = message.params?.diagnostics?.filter(({ severity }) => severity === 1);
      if (errors?.length > 0) return errors;
    }
  } finally {
    child.kill();
  }
}

async function* messagesOf(stream) {
  let pending = Buffer.alloc(0);
  for await (const chunk of stream) {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const [head, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(pending.toString("latin1", 0, 40)) ?? [];
      const end = head?.length + Number(length);
      if (!(end <= pending.length)) break;
      yield JSON.parse(pending.toString("utf8", head.length, end));
      pending = pending.subarray(end);
    }
  }
}
