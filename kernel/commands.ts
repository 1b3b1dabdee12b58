/** A cell that is not code. `%time` and `%timeit` are followed by code, which starts at `offset`. */
export type Command =
  | { name: "time" | "timeit"; offset: number }
  | { name: "load" | "help"; subject: string }
  | { name: "who" | "reset" }
  | { name: "wrong"; message: string };

const USAGE = "The commands are %time CODE, %timeit CODE, %who, %load FILE and %reset";

export function commandIn(cell: string): Command | undefined {
  const question = /^\s*(?:\?{1,2}\s*([\p{ID_Continue}$.]*)|([^\s?/][^\n?]*(?<=[\p{ID_Continue}$]))\?{1,2})\s*$/u.exec(
    cell,
  );
  const subject = question?.[1] ?? question?.[2];
  // `const sign = x > 0?` is the start of a conditional.
  if (subject !== undefined && !/[\s=<>]/.test(subject.replace(/\(.*\)/, ""))) return { name: "help", subject };
  const [head, name] = /^\s*%%?(\w*)/.exec(cell) ?? [];
  if (head === undefined) return undefined;
  const rest = cell.slice(head.length).trim();
  const wrong = (message: string): Command => ({ name: "wrong", message: `${message}. ${USAGE}` });
  switch (name) {
    case "time":
    case "timeit":
      return rest ? { name, offset: head.length } : wrong(`%${name} needs code to run`);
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
