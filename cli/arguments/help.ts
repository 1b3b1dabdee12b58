import { COMMANDS, COMMON_FLAGS, type CommandName, FLAGS, type FlagName } from "./syntax.ts";

type Row = [what: string, effect: string];

const TITLE = "Gluepad: a sandboxed TypeScript scratchpad for linear algebra and vision";
const STATUSES = "Exit status: 0 done, 1 failed or hit a limit, 2 wrong usage, 130 interrupted.";

/** The REPL needs no command's name, so its help is that of the whole program. */
export function helpFor(name: CommandName): string {
  const isOverview = name === "repl";
  const commands = isOverview ? Object.values(COMMANDS) : [COMMANDS[name]];
  const usages = commands.flatMap(({ usages, summary }) =>
    usages.map((usage, index): Row => [`gluepad ${usage}`, index === 0 ? summary : ""]),
  );
  const sections = [table("Usage", usages), table("Options", [...COMMANDS[name].flags, ...COMMON_FLAGS].map(rowOf))];
  const overview = [TITLE, ...sections, "`gluepad COMMAND --help` lists the options of a command.", STATUSES];
  return (isOverview ? overview : sections).join("\n\n");
}

function rowOf(name: FlagName): Row {
  const { short, value, optional, summary } = FLAGS[name];
  const written = optional ? `[=${value}]` : value ? ` ${value}` : "";
  return [`${short ? `-${short}, ` : ""}--${name}${written}`, summary];
}

function table(title: string, rows: Row[]): string {
  const width = Math.max(...rows.map(([what]) => what.length));
  return [`${title}:`, ...rows.map(([what, effect]) => `  ${what.padEnd(width)}  ${effect}`.trimEnd())].join("\n");
}
