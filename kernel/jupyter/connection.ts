import { getHashes } from "node:crypto";
import { readFileSync } from "node:fs";

const CHANNELS = ["shell", "control", "iopub", "stdin", "hb"] as const;

export type ChannelName = (typeof CHANNELS)[number];

/** Where a kernel listens, and how its messages are signed. */
export interface Connection {
  endpoints: Record<ChannelName, string>;
  /** Empty: messages are not signed. */
  key: string;
  hash: string;
}

/** Reads the file that Jupyter writes for a kernel that it launches. */
export function readConnectionFile(path: string): Connection {
  try {
    return parseConnection(JSON.parse(new TextDecoder().decode(readFileSync(path))));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // The parser's message quotes the text, which holds the key.
    const cause =
      error instanceof SyntaxError ? "it is not JSON" : code === "ENOENT" ? "there is no such file" : message;
    throw new Error(`Cannot use the connection file "${path}": ${cause}`);
  }
}

function parseConnection(fields: Record<string, unknown> | null): Connection {
  const { transport = "tcp", ip, key, signature_scheme: scheme = "hmac-sha256" } = fields ?? {};
  if (transport !== "tcp" && transport !== "ipc")
    throw new Error(`transport must be "tcp" or "ipc", not "${transport}"`);
  if (typeof ip !== "string" || ip === "") throw new Error("it has no ip");
  if (typeof key !== "string") throw new Error('it has no key (give "" for unsigned messages)');
  const hash = /^hmac-(.+)$/.exec(String(scheme))?.[1] ?? "";
  if (key !== "" && hash !== "sha256" && !getHashes().includes(hash)) {
    throw new Error(`the signature_scheme "${scheme}" is unknown`);
  }
  const endpointOf = (channel: ChannelName): string => {
    const port = fields?.[`${channel}_port`];
    if (typeof port !== "number" || !Number.isInteger(port) || port < 1 || (transport === "tcp" && port > 65_535)) {
      throw new Error(`${channel}_port must be a port number, not ${JSON.stringify(port)}`);
    }
    return transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${hostOf(ip)}:${port}`;
  };
  const endpoints = Object.fromEntries(CHANNELS.map((channel) => [channel, endpointOf(channel)]));
  return { endpoints: endpoints as Connection["endpoints"], key, hash };
}

/** ZeroMQ binds to addresses, not to names. */
function hostOf(ip: string): string {
  if (ip === "localhost") return "127.0.0.1";
  return ip.includes(":") && !ip.startsWith("[") ? `[${ip}]` : ip;
}
