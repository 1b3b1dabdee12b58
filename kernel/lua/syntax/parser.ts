import { Engine } from "../../../bindings/lua/binary/engine.ts";
import type { Parse } from "./cells.ts";

const HEAP_BYTES = 2 ** 25;

/** Lua's own parser, in `engine`. */
export function parserIn(engine: Engine, title: string): Parse {
  return (text) => {
    try {
      engine.scope(() => engine.compile(text, title));
      return undefined;
    } catch (error) {
      if (error instanceof SyntaxError) return error.message;
      throw error;
    }
  };
}

/** The same for a thread that runs no script. Text that is too large for it counts as a chunk. */
export function newParser(wasm: WebAssembly.Module): Parse {
  const refuse = (): never => {
    throw new Error("Lua's parser has failed");
  };
  const nothing = (): void => {};
  const engine = new Engine(wasm, HEAP_BYTES, {
    shouldInterrupt: () => false,
    collectHostGarbage: nothing,
    onReferenceDropped: nothing,
    toGuestError: refuse,
    onCrash: refuse,
    heapFull: () => "",
  });
  const parse = parserIn(engine, "<cell>");
  return (text) => {
    try {
      return parse(text);
    } catch {
      return undefined;
    }
  };
}
