import type { Question } from "../../kernel/api/events.ts";
import type { SandboxOptions } from "../../kernel/api/options.ts";
import { startedBy } from "../../kernel/api/remedies.ts";
import type { Connection } from "../../kernel/jupyter/connection.ts";
import { readConnectionFile } from "../../kernel/jupyter/connection.ts";
import type { JupyterKernel } from "../../kernel/jupyter/kernel.ts";
import { watchParent } from "../../kernel/jupyter/parent-watch.ts";
import { Sandbox } from "../../kernel/session/sandbox.ts";
import { endCleanlyOnSignals } from "../process/signals.ts";

/** `gluepad kernel`: serves Jupyter until it asks for a shutdown, or goes away. */
export async function runKernel(connectionFile: string, options: SandboxOptions): Promise<number> {
  let kernel: JupyterKernel | undefined;
  endCleanlyOnSignals();
  process.on("SIGINT", () => kernel?.interrupt());
  let connection: Connection;
  try {
    connection = readConnectionFile(connectionFile);
  } catch (error) {
    console.error(`gluepad: ${(error as Error).message}`);
    return 2;
  }
  // The worker starts on another core while this thread loads ZeroMQ.
  const sandbox = Sandbox.create({
    ...options,
    ...startedBy("notebook"),
    allowRead: [process.cwd(), ...(options.allowRead ?? [])],
    display: { kind: "notebook", columns: 100, controls: true },
    ask: (question: Question, signal: AbortSignal): Promise<string> => (kernel as JupyterKernel).ask(question, signal),
  });
  const started = sandbox.catch((error: Error) => console.error(`gluepad: ${error.message}`));
  try {
    const { JupyterKernel } = await import("../../kernel/jupyter/kernel.ts");
    kernel = await JupyterKernel.start(connection, sandbox, options.language);
    watchParent(() => kernel?.close());
    await kernel.closed;
    return 0;
  } catch (error) {
    console.error(`gluepad: ${(error as Error).message}`);
    return 1;
  } finally {
    await (await started)?.dispose();
  }
}
