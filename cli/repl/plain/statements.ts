import { commandIn } from "../../../kernel/api/commands.ts";
import type { Inbox } from "../../terminal/inbox.ts";
import { continuesChain, isCommand } from "../commands.ts";
import { dialect } from "../editor/dialect.ts";
import { scan } from "../editor/syntax.ts";

/** A program that writes a line and waits for the answer must get it, so the wait for a further line is short. */
const LOOK_AHEAD_MS = 30;

/** A function's head is a whole statement too, that of an overload. */
const FUNCTION_HEAD = /^\s*(?:export\s+)?(?:async\s+)?function\b/;

/** Gathers lines into the next statement. Gives nothing at the end of the input. */
export async function readStatement(
  lines: Inbox<string>,
  isReady: (code: string) => Promise<boolean>,
): Promise<string | undefined> {
  let code = await lines.take();
  while (code !== undefined && dialect.ignorable.test(code)) code = await lines.take();
  if (code === undefined || isCommand(code)) return code;
  while ((await isContinued(code, lines)) || !(await isReady(code))) {
    const line = await lines.take();
    if (line === undefined) break;
    code += `\n${line}`;
  }
  return code;
}

async function isContinued(code: string, lines: Inbox<string>): Promise<boolean> {
  for (let index = 0; ; index++) {
    const next = await lines.peek(index, LOOK_AHEAD_MS);
    if (next === undefined) return false;
    if (dialect.ignorable.test(next)) continue;
    if (commandIn(next)?.name === "search") return false;
    if (continuesChain(next) || dialect.continuation.test(next) || /^\s+[+-]\s/.test(next)) return true;
    if (/^\s*\{/.test(next) && FUNCTION_HEAD.test(code) && !/[;}]\s*$/.test(code)) return true;
    // After a syntax error in a block, the rest of the block must not run as if it stood outside.
    return /^([\s)\]}]|(end|else|elseif|until)\b)/.test(next) && scan(code).open.length > 0;
  }
}
