// Argument libraries let a bare `--allow-read` take the next word, and have no place for a script's own options.
import { COMMANDS, COMMON_FLAGS, type CommandName, FLAGS, type FlagName, SANDBOX_FLAGS, UsageError } from "./syntax.ts";

/** A flag, or a word that belongs to none. Only switches and bare grants have no value. */
export interface Argument {
  name: FlagName | "operand";
  value?: string;
}

export interface Invocation {
  command: CommandName;
  /** In the order given. */
  given: Argument[];
  /** The arguments that are not Gluepad's. */
  passedOn: string[];
}

const FLAG_NAMES = Object.keys(FLAGS) as FlagName[];
/** A program's language is settled by then, so the name is free for an option of its own. */
const LIMIT_FLAGS = SANDBOX_FLAGS.filter((name) => name !== "language");

/**
 * The system runs `./script.ts ARG...` as `gluepad run ./script.ts ARG...`, so what follows a file that `isProgram` is
 * the script's. Limits and grants are not: a stranger's script must not be able to cancel a `--timeout` that follows it.
 * Jupyter's clients add arguments of their own after the connection file, which are set aside in the same way.
 */
export function parseCommandLine(argv: string[], isProgram: (path: string) => boolean): Invocation {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const words = argv.slice(0, end);
  const given: Argument[] = [];
  const passedOn: string[] = [];
  let command: CommandName | undefined;
  let passesOn = false;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const flag = flagIn(word);
    const keptFlags = command === "kernel" ? COMMANDS.kernel.flags : LIMIT_FLAGS;
    if (passesOn && !(flag && keptFlags.includes(flag))) passedOn.push(word);
    else if (flag) given.push({ name: flag, value: takeValue(flag, word, words) });
    else if (/^-./.test(word)) throw unknownFlag(word, command);
    else if (!command && Object.hasOwn(COMMANDS, word)) command = word as CommandName;
    else {
      passesOn = command === "kernel" || ((command ?? "run") === "run" && !given.some(isScript) && isProgram(word));
      if (!command && !passesOn) throw unknownCommand(word, given.at(-1));
      command ??= "run";
      given.push({ name: "operand", value: word });
    }
  }
  const invocation = {
    command: command ?? "repl",
    given,
    passedOn: [...passedOn, ...argv.slice(end + 1)],
  };
  if (!COMMON_FLAGS.some((name) => has(invocation, name))) check(invocation);
  return invocation;
}

export function has({ given }: Invocation, name: Argument["name"]): boolean {
  return given.some((argument) => argument.name === name);
}

export function valuesOf({ given }: Invocation, name: Argument["name"]): string[] {
  return given.flatMap((argument) => (argument.name === name && argument.value !== undefined ? [argument.value] : []));
}

export function isScript({ name }: Argument): boolean {
  return name === "operand" || name === "eval";
}

/** Advice for a path that was meant as the value of the flag before it. */
export function joinHint(before: Argument | undefined, path: string): string | undefined {
  const isBareGrant = before && before.name !== "operand" && FLAGS[before.name].optional && before.value === undefined;
  return isBareGrant ? `To grant a path, join it on: --${before.name}=${path}` : undefined;
}

function flagIn(word: string): FlagName | undefined {
  const [written] = word.split("=", 1);
  return FLAG_NAMES.find(
    (name) => written === `--${name}` || (FLAGS[name].short && written === `-${FLAGS[name].short}`),
  );
}

function takeValue(name: FlagName, word: string, rest: string[]): string | undefined {
  const { value: wanted, optional } = FLAGS[name];
  const [written] = word.split("=", 1);
  const joined = written === word ? undefined : word.slice(written.length + 1);
  if (!wanted && joined !== undefined) throw new UsageError(`${written} takes no value`);
  if (!wanted || (optional && joined === undefined)) return undefined;
  const value = joined ?? (rest.length > 0 && !flagIn(rest[0]) ? rest.shift() : undefined);
  if (value === undefined || (value === "" && name !== "eval")) throw new UsageError(`${written} needs ${wanted}`);
  return value;
}

function check(invocation: Invocation): void {
  const { command, given, passedOn } = invocation;
  const {
    flags,
    operands: [fewest, most],
    usages,
  } = COMMANDS[command];
  for (const { name } of given) {
    if (name === "operand" || flags.includes(name)) continue;
    const owners = Object.entries(COMMANDS).flatMap(([owner, { flags }]) => (flags.includes(name) ? [owner] : []));
    throw new UsageError(`--${name} is an option of ${owners.join(", ")}, not of ${command}`);
  }
  const operands = valuesOf(invocation, "operand");
  const usage = `Usage: gluepad ${usages.join("  or  gluepad ")}`;
  const extra = operands.at(most) ?? (command === "run" || command === "kernel" ? undefined : passedOn[0]);
  if (extra !== undefined) {
    const before = given[given.findLastIndex(({ value }) => value === extra) - 1];
    throw new UsageError(`Unexpected "${extra}". ${joinHint(before, extra) ?? usage}`);
  }
  if (operands.length < fewest || (command === "run" && !given.some(isScript))) {
    throw new UsageError(`No file was given. ${usage}`);
  }
}

function unknownFlag(word: string, command: CommandName | undefined): UsageError {
  const advice = command === "run" ? `. A script's own arguments go after --, as in: gluepad run FILE -- ${word}` : "";
  return new UsageError(`Unknown option ${word}${advice}`);
}

function unknownCommand(word: string, before: Argument | undefined): UsageError {
  const advice = /\.([cm]?[jt]s|lua)$/.test(word)
    ? `To run a file: gluepad run ${word}`
    : (joinHint(before, word) ?? `The commands are ${Object.keys(COMMANDS).join(", ")}`);
  return new UsageError(`Unknown command "${word}". ${advice}`);
}
