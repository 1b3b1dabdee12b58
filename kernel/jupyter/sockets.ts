import { Router, type Socket, XPublisher } from "zeromq";
import type { ChannelName, Connection } from "./connection.ts";
import type { Frames, Message, Wire } from "./wire.ts";

/** Time for the last messages to leave a socket that is closed. */
const LINGER_MS = 500;
/** Beyond this many messages, a client that does not read loses some. ZeroMQ's own 1,000 is a short burst. */
const MOST_UNREAD = 100_000;
/** ZeroMQ counts messages, and one of output can take megabytes. `Subscribers` waits for a client that has no room. */
const MOST_UNREAD_OUTPUT = 16;

export type Sockets = Record<Exclude<ChannelName, "iopub">, Router> & { iopub: XPublisher };

export async function bindSockets({ endpoints }: Connection): Promise<Sockets> {
  // With no time-out, a send is done before it returns: messages keep their order without a queue of ours.
  const options = {
    linger: LINGER_MS,
    sendTimeout: 0,
    sendHighWaterMark: MOST_UNREAD,
    ipv6: endpoints.shell.startsWith("tcp://["),
  };
  // A client that reconnects takes over its old identity.
  const router = (mandatory: boolean = false): Router => new Router({ ...options, handover: true, mandatory });
  const sockets: Sockets = {
    shell: router(),
    control: router(),
    stdin: router(true),
    hb: router(),
    iopub: new XPublisher({ ...options, sendHighWaterMark: MOST_UNREAD_OUTPUT, noDrop: true, verbosity: "allSubs" }),
  };
  const failures = await Promise.all(
    Object.entries(endpoints).map(([name, endpoint]) =>
      sockets[name as ChannelName]
        .bind(endpoint)
        .catch((error: Error) => `Cannot listen on ${endpoint}: ${error.message}`),
    ),
  );
  const failure = failures.find(Boolean);
  if (!failure) return sockets;
  closeSockets(sockets);
  throw new Error(failure);
}

export function closeSockets(sockets: Sockets): void {
  for (const socket of Object.values<Socket>(sockets)) socket.close();
}

/** Sends at once, or not at all when the socket has been closed. */
export function send(socket: Router, frames: Frames): void {
  if (!socket.closed) socket.send(frames).catch((error: Error) => report(`could not send a message: ${error.message}`));
}

/** Calls `handle` with each sound message until the socket closes. */
export async function listen(socket: Router, wire: Wire, handle: (message: Message) => void): Promise<void> {
  for await (const frames of socket) {
    try {
      handle(wire.decode(frames));
    } catch (error) {
      report(`dropped a message: ${(error as Error).message}`);
    }
  }
}

export async function echoHeartbeat(socket: Router): Promise<void> {
  for await (const frames of socket) send(socket, frames);
}

/** To the log of whoever launched the kernel. */
export function report(text: string): void {
  console.error(`gluepad kernel: ${text}`);
}
