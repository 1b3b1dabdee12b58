// Each command is imported only when it is the one asked for, to keep the start quick.

import type { Script } from "../kernel/api/events.ts";
import manifest from "../package.json" with { type: "json" };
import { existingFile, scriptAt, withHome } from "./arguments/files.ts";
import { helpFor } from "./arguments/help.ts";
import { withInstalledFlags } from "./arguments/installed.ts";
import { has, type Invocation, isScript, joinHint, valuesOf } from "./arguments/parse.ts";
import { languageOf, pluginsOf, portableFlags, sandboxOptions } from "./arguments/sandbox-options.ts";

/** Carries out a command line, and resolves to the exit status. */
export async function dispatch(invocation: Invocation): Promise<number> {
  const { command, passedOn } = invocation;
  if (has(invocation, "help") || has(invocation, "version")) {
    process.stdout.write(`${has(invocation, "help") ? helpFor(command) : manifest.version}\n`);
    return 0;
  }
  const [operand] = valuesOf(invocation, "operand");
  const pathOf = (name: "out" | "prefix"): string | undefined => valuesOf(invocation, name).map(withHome).at(-1);
  switch (command) {
    case "repl": {
      const files = valuesOf(invocation, "interactive").map((path) => existingFile(path));
      return (await import("./commands/repl.ts")).startRepl(sandboxOptions(invocation), files);
    }
    case "run": {
      const { runScripts, watchScripts } = await import("./commands/run.ts");
      return (has(invocation, "watch") ? watchScripts : runScripts)(
        scriptsOf(invocation),
        passedOn,
        sandboxOptions(invocation),
      );
    }
    case "kernel": {
      // One of them may be a mistyped limit.
      for (const word of passedOn) if (word.startsWith("--")) process.stderr.write(`gluepad: Ignoring ${word}\n`);
      const options = sandboxOptions(withInstalledFlags(invocation));
      return (await import("./commands/kernel.ts")).runKernel(existingFile(operand), options);
    }
    case "install": {
      const place = {
        user: has(invocation, "user"),
        sysPrefix: has(invocation, "sys-prefix"),
        prefix: pathOf("prefix"),
      };
      return (await import("./commands/install.ts")).install(place, portableFlags(invocation), languageOf(invocation));
    }
    case "init":
      return (await import("./commands/init.ts")).init(withHome(operand ?? "."), pluginsOf(invocation));
    case "check": {
      const files = valuesOf(invocation, "operand").map((path) => existingFile(path));
      return (await import("./commands/check.ts")).check(files, pluginsOf(invocation));
    }
    case "types":
      return (await import("./commands/types.ts")).printTypes({
        out: pathOf("out"),
        language: languageOf(invocation),
        plugins: pluginsOf(invocation),
      });
    case "pipe":
      return (await import("./commands/pipe.ts")).servePipe();
    case "doc":
      return (await import("./commands/doc.ts")).printDoc(operand, { plugins: pluginsOf(invocation) });
  }
}

function scriptsOf({ given }: Invocation): Script[] {
  return given.flatMap((argument, index): Script[] => {
    const { name, value = "" } = argument;
    if (!isScript(argument)) return [];
    return [name === "eval" ? { code: value } : scriptAt(value, joinHint(given[index - 1], value))];
  });
}
