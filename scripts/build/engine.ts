// The published QuickJS build lacks a few hooks and shortcuts, and rebuilding it would need Emscripten. This step adds
// them to the binary. Function numbers and offsets are those of the pinned version; the tests of the sandbox's memory,
// rejections and tracebacks check what each hook is for.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type Binaryen from "binaryen";
import { ADDED_FUNCTIONS, HOOK_IMPORTS } from "../../bindings/quickjs/engine.ts";
import { type Step, writeOutput } from "./step.ts";

const OUTPUT = "dist/engine.wasm";
const PINNED_SHA256 = "b56fe5094b8751c47b8c32fb5ed4d75afe2dbb43412d3d983ac5d1156af456da";

/** `JS_FreeValue`, `emit_op`, `dbuf_putc`, `next_token`, `dbuf_put_u32` and `js_json_to_str` of quickjs.c. */
const FUNCTIONS = { freeValue: "0", emitOp: "1", putByte: "2", nextToken: "5", putWord: "12", writeJson: "465" };
const STACK_POINTER = "global$0";
const JSON_FRAME_BYTES = 1024;
/** Offsets in `JSParseState` and `JSFunctionDef`. A position is a line followed by a column. */
const PARSER = { previousPosition: 4, tokenPosition: 28, currentFunction: 84, bytecode: 192 };
const OP_SOURCE_LOC = 196;
const OP_GET_FIELD = 64;
/** Variable and element reads, calls, destructuring, iteration, `in` and `instanceof`. */
const OPS_THAT_THROW = [183, 70, 33, 34, 36, 39, 111, 125, 169, 170];
const UNDEFINED_TAG = 3n;
/** Values with this tag or above, as unsigned numbers, have a reference count. */
const FIRST_COUNTED_TAG = -9n;
/** The code for `ctx->rt->dump_flags` at the top of the interpreter's loop; for `i32.const 0`; and for `nop`. */
const READ_TRACE_FLAGS = Buffer.from("20122802102d00f101", "hex");
const [ZERO, NOP] = [[0x41, 0x00], 0x01];

/** The package's declarations leave out `Table`, and put `Function` on the module. */
type Tools = typeof Binaryen & {
  Function: Binaryen.Module["Function"];
  Table: {
    getName(table: number): string;
    getInitial(table: number): number;
    setInitial(table: number, size: number): void;
  };
};

export const engineStep: Step = {
  name: "engine",
  inputs: ["bindings/quickjs/engine.ts"],
  outputs: [OUTPUT],
  run: async (): Promise<void> => {
    const original = readFileSync(
      createRequire(import.meta.url).resolve("@jitl/quickjs-ng-wasmfile-release-sync/wasm"),
    );
    if (createHash("sha256").update(original).digest("hex") !== PINNED_SHA256) {
      throw new Error("The QuickJS build has changed: check every offset here and in bindings/quickjs/engine.ts");
    }
    const tools = (await import("binaryen")).default as Tools;
    const module = tools.readBinary(withoutStepTracing(original));
    const { MutableGlobals, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = tools.Features;
    module.setFeatures(MutableGlobals | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
    addTableFunctions(tools, module);
    addSourcePositions(tools, module);
    limitJsonNesting(tools, module);
    shortenFreeing(tools, module);
    if (!module.validate()) throw new Error("The patched engine is not valid");
    writeOutput(OUTPUT, module.emitBinary());
  },
};

/** The published build asks before each instruction of a script whether to trace it, and nothing can make it say yes. */
function withoutStepTracing(original: Buffer): Buffer {
  const patched = Buffer.from(original);
  const start = original.indexOf(READ_TRACE_FLAGS);
  patched.fill(NOP, start, start + READ_TRACE_FLAGS.length).set(ZERO, start);
  return patched;
}

/** Adds the functions that `Engine` stores in the runtime's function pointers. */
function addTableFunctions({ i32, i64, none, createType, Table }: Tools, module: Binaryen.Module): void {
  // dlmalloc keeps a chunk's size, with three flag bits, in the word before the block.
  const block = (): number => module.local.get(0, i32);
  const header = module.i32.load(0, 4, module.i32.sub(block(), module.i32.const(4)));
  const size = module.i32.sub(module.i32.and(header, module.i32.const(-8)), module.i32.const(4));
  module.addFunction("usableSize", i32, i32, [], module.if(block(), size, module.i32.const(0)));

  const trackerParameters = createType([i32, i64, i64, i32, i32]);
  module.addFunctionImport("trackRejection", HOOK_IMPORTS, "trackRejection", trackerParameters, none);

  const undefinedValue = module.i64.const(UNDEFINED_TAG << 32n);
  module.addFunction("skipJob", createType([i32, i32, i32]), i64, [], undefinedValue);

  const table = module.getTableByIndex(0);
  for (const [name, slot] of Object.entries(ADDED_FUNCTIONS)) {
    Table.setInitial(table, Math.max(Table.getInitial(table), slot + 1));
    module.addActiveElementSegment(Table.getName(table), name, [name], module.i32.const(slot));
  }
}

/**
 * The parser notes a position for few instructions, so an error in `const a = b.c` is blamed on the statement before.
 * This notes one before each instruction that can throw: at a property's name, or else at the token just read.
 */
function addSourcePositions(tools: Tools, module: Binaryen.Module): void {
  const { i32, none } = tools;
  module.addGlobal("parser", i32, true, module.i32.const(0));
  prepend(tools, module, FUNCTIONS.nextToken, module.global.set("parser", module.local.get(0, i32)));

  const parserField = (offset: number): number => module.i32.load(offset, 4, module.global.get("parser", i32));
  const put = (writer: string, value: number): number =>
    module.call(writer, [module.i32.add(module.local.get(0, i32), module.i32.const(PARSER.bytecode)), value], none);
  const note = (position: number): number =>
    module.block(null, [
      put(FUNCTIONS.putByte, module.i32.const(OP_SOURCE_LOC)),
      put(FUNCTIONS.putWord, parserField(position)),
      put(FUNCTIONS.putWord, parserField(position + 4)),
    ]);
  const isOp = (opcode: number): number => module.i32.eq(module.local.get(1, i32), module.i32.const(opcode));
  const mayThrow = OPS_THAT_THROW.map(isOp).reduce((left, right) => module.i32.or(left, right));
  const isBeingParsed = module.i32.eq(parserField(PARSER.currentFunction), module.local.get(0, i32));
  const noteByOpcode = module.if(
    isOp(OP_GET_FIELD),
    note(PARSER.tokenPosition),
    module.if(mayThrow, note(PARSER.previousPosition)),
  );
  prepend(tools, module, FUNCTIONS.emitOp, module.if(isBeingParsed, noteByOpcode));
}

/**
 * `JSON.stringify` looks for each value among all that enclose it, and cannot be interrupted. Its frames are so small
 * that the stack would overflow only after minutes; with larger ones it does at about the depth at which Node's does.
 */
function limitJsonNesting(tools: Tools, module: Binaryen.Module): void {
  const { i32 } = tools;
  const target = module.getFunction(FUNCTIONS.writeJson);
  const { params, results, vars, body } = tools.getFunctionInfo(target);
  module.addFunction("writeJson", params, results, vars, body);
  const moveStack = (bytes: number): number =>
    module.global.set(STACK_POINTER, module.i32.add(module.global.get(STACK_POINTER, i32), module.i32.const(bytes)));
  const args = tools.expandType(params).map((type, index) => module.local.get(index, type));
  // The first parameter is not needed after the call, and has the type of the result.
  const steps = [
    moveStack(-JSON_FRAME_BYTES),
    module.local.set(0, module.call("writeJson", args, results)),
    moveStack(JSON_FRAME_BYTES),
    module.local.get(0, results),
  ];
  tools.Function.setBody(target, module.block(null, steps, results));
}

/** Most values that are freed are numbers or are still held elsewhere. For them, this saves a call and a stack frame. */
function shortenFreeing(tools: Tools, module: Binaryen.Module): void {
  const value = (): number => module.local.get(1, tools.i64);
  const address = (): number => module.i32.wrap(value());
  const count = (): number => module.i32.load(0, 4, address());
  const one = (): number => module.i32.const(1);
  const decrement = module.i32.store(0, 4, address(), module.i32.sub(count(), one()));
  const shortcuts = [
    module.if(module.i64.lt_u(value(), module.i64.const(FIRST_COUNTED_TAG << 32n)), module.return()),
    module.if(module.i32.gt_s(count(), one()), module.block(null, [decrement, module.return()])),
  ];
  prepend(tools, module, FUNCTIONS.freeValue, module.block(null, shortcuts));
}

function prepend({ Function: Functions }: Tools, module: Binaryen.Module, name: string, code: number): void {
  const target = module.getFunction(name);
  Functions.setBody(target, module.block(null, [code, Functions.getBody(target)], Functions.getResults(target)));
}
