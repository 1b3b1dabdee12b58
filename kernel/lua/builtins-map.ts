import type { Described } from "../../bindings/glue/description.ts";
import { outline } from "../../bindings/glue/link.ts";
import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Type } from "../../bindings/glue/type.ts";
import { describe } from "../generated/builtins.ts";

/** The built-ins that Lua has in common with TypeScript, each with its own words. */
const SHARED: Record<string, string> = {
  args: `Reads the arguments after \`gluepad run FILE --\`, and gives each option's value, with the other words in \`_\`.
@example
local options = args({ n = { default = 3, help = "How many rounds" } })`,
  clearOutput: `Clears the cell's output. With \`wait\`, that happens when the next output comes.
@example
clearOutput({ wait = true })`,
  display: `Shows each value in its richest form: a table, a picture or a plot. A table of your own gives its forms, as
strings by MIME type, from the metamethod \`__display\`.
@example
local shown = display(Matrix.identity(2))
shown:update(Matrix.identity(3))`,
  help: `Shows the signatures and text of a function, a class or a value's class. It takes a name too. With nothing, it
lists the library.
@example
help("Matrix.solve")`,
  html: "A value that a notebook shows as HTML, and a terminal as its source.",
  interact: `Puts controls over a function, and shows what it prints and returns whenever they move. \`{ min, max }\` or
\`{ min, max, step }\` is a slider; strings are a menu; a boolean is a check box. They stand in alphabetical order.
@example
interact({ size = { 1, 5 } }, function(values) return Matrix.identity(values.size) end)`,
  markdown: "A value that a notebook shows as Markdown, and a terminal as its source.",
  performance: "A clock for timing code.",
  progress: `Shows a progress bar for a job of \`total\` steps.
@example
local bar = progress(100, "Searching")
for step = 1, 100 do bar:update(step) end`,
  prompt: "Asks the user for a line of text, and waits for it. It fails where there is nobody to ask.",
};

const ANY: Type = { kind: "unknown" };

const INSTANCEOF: Described = {
  kind: "function",
  name: "instanceof",
  signatures: [
    {
      parameters: [
        { name: "value", type: ANY },
        { name: "class", type: ANY },
      ],
      returns: { kind: "boolean" },
      doc: "Whether a value, or an error, is of a class or of one that extends it.\n@example\ninstanceof(vec(1, 2), Vector)",
    },
  ],
};

/** A map with the globals of `builtins.lua`, for annotations and help. */
export function withLuaBuiltins(map: GlueMap): GlueMap {
  const { entries, types } = describe();
  const shared = entries
    .filter(({ name }) => Object.hasOwn(SHARED, name))
    .map((entry): Described => {
      const doc = SHARED[entry.name];
      return entry.kind === "function"
        ? { ...entry, signatures: entry.signatures.map((one) => ({ ...one, doc })) }
        : Object.assign(entry, { doc });
    });
  const mentioned = types.filter(([name]) => JSON.stringify(shared).includes(`"${name}`));
  return outline({ entries: [...shared, INSTANCEOF], types: mentioned }, map);
}
