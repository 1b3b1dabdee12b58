import type { GlueMap } from "../../bindings/glue/map.ts";
import type { Backend } from "../../bindings/lua/backend.ts";
import type { Handle } from "../../bindings/lua/binary/stack.ts";
import { dotted } from "../../bindings/lua/names.ts";
import { type HandleFunctions, Support } from "../../bindings/lua/support.ts";
import { checkOptionsArgument } from "../../common/options.ts";
import { newDisplayId, sharedBuiltins, showHelp } from "../runtime/builtins.ts";
import type { Loan } from "../runtime/language.ts";
import source from "./builtins.lua";
import { withLuaBuiltins } from "./builtins-map.ts";
import type { Chunks } from "./chunks.ts";
import type { Printer } from "./printer.ts";

interface Parts extends Loan {
  map: GlueMap;
  printer: Printer;
  chunks: Chunks;
}

/** Runs `builtins.lua`, and gives what that exports. */
export function installBuiltins(backend: Backend, parts: Parts): Support<"timeCalls"> {
  const { boundary, engine } = backend;
  const shared = sharedBuiltins(parts);
  const copying = {
    ...shared,
    clear: (options: unknown = []): void => {
      checkOptionsArgument("clearOutput", asFields(options), ["wait"]);
      shared.clear(Reflect.get(options as object, "wait") === true);
    },
    parseArguments: (options: unknown, description: string): object =>
      shared.parseArguments(asFields(options), description),
  };
  const builtins = new Support<"timeCalls">(engine);
  builtins.load(
    source,
    boundary,
    handleFunctions(backend, parts),
    boundary.convert.toGuest(copying),
    backend.support.get("instanceof"),
    backend.support.get("fail"),
  );
  return builtins;
}

function handleFunctions(backend: Backend, parts: Parts): HandleFunctions {
  const { engine, boundary, entries, reader, tasks } = backend;
  const { output, panels, printer, chunks } = parts;
  const isNil = (value: Handle): boolean => engine.kindOf(value) === "nil";
  return {
    write: (text, isError) => {
      output.write(engine.isTruthy(isError) ? "stderr" : "stdout", engine.bytesOf(text).toString());
      return engine.undefined;
    },
    show: (value, earlier) => {
      const id = isNil(earlier) ? newDisplayId() : engine.readString(earlier);
      output.display(id, !isNil(earlier), () => printer.renderDisplay(value));
      return engine.newString(id);
    },
    help: (subject) => {
      const topic = engine.kindOf(subject) === "string" ? dotted(engine.readString(subject)) : entries.entryOf(subject);
      if ((topic === undefined && !isNil(subject)) || !showHelp(parts, withLuaBuiltins(parts.map), topic))
        throw new TypeError("help knows the library's values. For a name of your own, type it and a question mark");
      return engine.undefined;
    },
    offerControls: (controls, present) => {
      const startingValues = panels.offer(reader.copy(controls), () => {
        const kept = engine.keep(present);
        return {
          call: (values) => tasks.start(kept, [boundary.convert.toGuest(values)]),
          release: () => engine.release(kept),
        };
      });
      return boundary.convert.toGuest(startingValues);
    },
    module: (name) => chunks.module(engine.readString(name)),
  };
}

/** An empty table arrives as a list. */
function asFields(value: unknown): unknown {
  return Array.isArray(value) && value.length === 0 ? {} : value;
}
