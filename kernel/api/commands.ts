/** A cell that is not code. `%time`, `%timeit` and `%explain` are followed by code, which starts at `offset`. */
export type Command =
  | { name: "time" | "timeit" | "explain"; offset: number }
  | { name: "load" | "help" | "search" | "cd" | "ls" | "pwd"; subject: string }
  | { name: "run"; subject: string; args: string[] }
  | { name: "who" | "reset" }
  | { name: "wrong"; message: string };

const MANUAL: Record<string, [usage: string, effect: string]> = {
  time: ["%time CODE", "Runs the code once, prints how long it took, and gives its value."],
  timeit: ["%timeit CODE", "Runs the code many times, and prints how long one run takes."],
  explain: [
    "%explain CODE",
    "Runs the code, and tells which loops and functions were compiled, and why others were not.",
  ],
  who: ["%who", "Lists the variables, with their types and values, and those that hide a name of the library."],
  load: ["%load FILE", "Runs a script as if it were this cell, and keeps its variables."],
  run: ["%run FILE ARG...", "Runs a script with these arguments for its `args`, and keeps its variables."],
  cd: ["%cd FOLDER", "Changes the working folder. `%cd -` goes back, and `%cd` alone to where the session began."],
  pwd: ["%pwd", "Prints the working folder."],
  ls: ["%ls", "Lists the working folder, another folder, or the files that fit a pattern such as data/*.png."],
  reset: ["%reset", "Forgets all variables."],
};
export const COMMAND_NAMES: string[] = Object.keys(MANUAL).map((name) => `%${name}`);
const USAGES = Object.values(MANUAL).map(([usage]) => usage);
const USAGE = `The commands are ${USAGES.slice(0, -1).join(", ")} and ${USAGES.at(-1)}`;

/** The answer to `%name?`. */
export function helpOnCommand(subject: string): string {
  const name = subject.replace(/^%+/, "");
  return Object.hasOwn(MANUAL, name) ? MANUAL[name].join("\n\n") : `There is no command %${name}. ${USAGE}.`;
}

export function commandIn(wholeCell: string): Command | undefined {
  const start = endOfComments(wholeCell, 0);
  const cell = wholeCell.slice(start);
  const question = /^(?:\?{1,2}[ \t]*([%\p{ID_Continue}$.*]*)|([^?/][^\n?]*(?<=[\p{ID_Continue}$*]))\?{1,2})/u.exec(
    cell,
  );
  const isAlone = question && endOfComments(cell, question[0].length) === cell.length;
  const subject = isAlone ? (question[1] ?? question[2]) : undefined;
  if (subject?.includes("*") && /^[\p{ID_Continue}$.*]+$/u.test(subject)) return { name: "search", subject };
  // `const sign = x > 0?` is the start of a conditional.
  if (subject !== undefined && !/[\s=<>]/.test(subject.replace(/\(.*\)/, ""))) return { name: "help", subject };
  const [head, name] = /^%%?(\w*)/.exec(cell) ?? [];
  if (head === undefined) return undefined;
  const rest = cell.slice(head.length).trim();
  const wrong = (message: string): Command => ({ name: "wrong", message: `${message}. ${USAGE}` });
  switch (name) {
    case "time":
    case "timeit":
    case "explain":
      return rest ? { name, offset: start + head.length } : wrong(`%${name} needs code to run`);
    case "load":
      return rest ? { name, subject: unquoted(rest) } : wrong("%load needs a file");
    case "run": {
      const [subject, ...args] = wordsIn(rest) ?? [];
      if (rest && subject === undefined) return wrong("%run has a quote that is not closed");
      return subject ? { name, subject, args: args.slice(args[0] === "--" ? 1 : 0) } : wrong("%run needs a file");
    }
    case "cd":
    case "ls":
      return /^-.|\n/.test(rest) ? wrong(`%${name} takes one path, and no options`) : { name, subject: unquoted(rest) };
    case "pwd":
      return rest ? wrong("%pwd takes nothing after it") : { name, subject: "" };
    case "who":
    case "reset":
      // IPython needs -f to reset without asking, and people type it out of habit.
      return rest === "" || rest === "-f" ? { name } : wrong(`%${name} takes nothing after it`);
    default:
      return wrong(`There is no command %${name}`);
  }
}

function unquoted(path: string): string {
  return path.replace(/^(["'])(.*)\1$/, "$2");
}

/** As a shell splits them, but a backslash is left for the paths of Windows. Undefined if a quote is not closed. */
function wordsIn(line: string): string[] | undefined {
  const QUOTED = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(line.replace(QUOTED, ""))) return undefined;
  return line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g)?.map((word) => word.replace(QUOTED, "$1$2"));
}

/** Where the space and the comments from `start` on end. */
function endOfComments(text: string, start: number): number {
  const skipped = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//suy;
  let end = start;
  for (skipped.lastIndex = start; skipped.test(text); ) end = skipped.lastIndex;
  return end;
}
