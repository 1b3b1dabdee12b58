/** A cell that is not code. `%time`, `%timeit` and `%explain` are followed by code, which starts at `offset`. */
export type Command =
  | { name: "time" | "timeit" | "explain"; offset: number }
  | { name: "load" | "help"; subject: string }
  | { name: "who" | "reset" }
  | { name: "wrong"; message: string };

const MANUAL: Record<string, [usage: string, effect: string]> = {
  time: ["%time CODE", "Runs the code once, prints how long it took, and gives its value."],
  timeit: ["%timeit CODE", "Runs the code many times, and prints how long one run takes."],
  explain: [
    "%explain CODE",
    "Runs the code, and tells which loops and functions were compiled, and why others were not.",
  ],
  who: ["%who", "Lists the variables, with their types and values."],
  load: ["%load FILE", "Runs a script as if it were this cell, and keeps its variables."],
  reset: ["%reset", "Forgets all variables."],
};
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
  const question = /^(?:\?{1,2}[ \t]*([%\p{ID_Continue}$.]*)|([^?/][^\n?]*(?<=[\p{ID_Continue}$]))\?{1,2})/u.exec(cell);
  const isAlone = question && endOfComments(cell, question[0].length) === cell.length;
  const subject = isAlone ? (question[1] ?? question[2]) : undefined;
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
      return rest ? { name, subject: rest.replace(/^(["'])(.*)\1$/, "$2") } : wrong("%load needs a file");
    case "who":
    case "reset":
      // IPython needs -f to reset without asking, and people type it out of habit.
      return rest === "" || rest === "-f" ? { name } : wrong(`%${name} takes nothing after it`);
    default:
      return wrong(`There is no command %${name}`);
  }
}

/** Where the space and the comments from `start` on end. */
function endOfComments(text: string, start: number): number {
  const skipped = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//suy;
  let end = start;
  for (skipped.lastIndex = start; skipped.test(text); ) end = skipped.lastIndex;
  return end;
}
