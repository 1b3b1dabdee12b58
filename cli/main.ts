import { allowFlagChanges } from "../kernel/platform/v8-flags.ts";
import { isProgram } from "./arguments/files.ts";
import { parseCommandLine } from "./arguments/parse.ts";
import { dispatch } from "./dispatch.ts";
import { endWhenOutputFails, exit, STATUS } from "./process/standard-streams.ts";
import { sanitize } from "./terminal/sanitize.ts";

async function main(): Promise<number> {
  try {
    const invocation = parseCommandLine(process.argv.slice(2), isProgram);
    return await dispatch(invocation);
  } catch (error) {
    // A command that is loaded on demand has its own copy of the class.
    const isUsage = error instanceof Error && error.name === "UsageError";
    const message = sanitize(error instanceof Error ? error.message : String(error), { color: false });
    process.stderr.write(`gluepad: ${message}\n${isUsage ? "See gluepad --help.\n" : ""}`);
    return isUsage ? STATUS.usage : STATUS.failed;
  }
}

allowFlagChanges();
endWhenOutputFails();
void main().then(exit);
