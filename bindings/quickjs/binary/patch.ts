// The published QuickJS build lacks a few hooks and shortcuts, which the project's build adds to the binary. Function
// numbers and opcodes are those of the pinned version; README.md says how to find them anew.
import { createHash } from "node:crypto";
import Binaryen from "binaryen";
import {
  ADDED_FUNCTIONS,
  CONTEXT,
  FIRST_COUNTED_TAG,
  PARSER,
  REFUSAL_FLAG,
  SORT,
  STRING_BUFFER,
  TAG,
} from "./layout.ts";

const PINNED_SHA256 = "b56fe5094b8751c47b8c32fb5ed4d75afe2dbb43412d3d983ac5d1156af456da";

/** `JS_FreeValue`, `emit_op`, `dbuf_putc`, `next_token`, `dbuf_put_u32` and `js_json_to_str` of quickjs.c. */
const FUNCTIONS = { freeValue: "0", emitOp: "1", putByte: "2", nextToken: "5", putWord: "12", writeJson: "465" };
/** `js_poll_interrupts` and `js_free_rt`. */
const [POLL, FREE] = ["127", "3"];
/**
 * What the built-ins do for each element, and check for failure: `JS_GetPropertyInt64`, `JS_TryGetPropertyInt64`,
 * `JS_SetPropertyInt64`, `JS_DefinePropertyValueValue`, `json_parse_value`, `string_buffer_concat_value_free`,
 * `js_array_cmp_generic` and `js_string_GetSubstitution`.
 */
const STEPS = {
  get: "62",
  tryGet: "91",
  set: "131",
  define: "226",
  parse: "464",
  append: "171",
  compare: "1249",
  substitute: "617",
};
/** The comparisons of typed arrays' elements, which lie in the table one after another. */
const TYPED_COMPARISONS = { firstSlot: 474, names: [960, 959, 957, 956, 955, 641, 954, 953, 952, 951, 950] };
/** `JS_ThrowInternalError`, and the address of its format "out of memory". */
const INTERNAL_ERROR = { name: "53", outOfMemory: 3816 };
const ELEMENTS_BETWEEN_POLLS = 512;
const STACK_POINTER = "global$0";
const JSON_FRAME_BYTES = 1024;
const OP_SOURCE_LOC = 196;
const OP_GET_FIELD = 64;
/** Variable and element reads, calls, destructuring, iteration, `in` and `instanceof`. */
const OPS_THAT_THROW = [183, 70, 33, 34, 36, 39, 111, 125, 169, 170];
/** Reads that become 0, each with as much of the following code as makes it unique. */
const ZEROED_READS = [
  // `ctx->rt->dump_flags`: the interpreter asks before each instruction whether to trace it, and nothing can say yes.
  { read: "20122802102d00f101", after: "" },
  // `s->jump_count` before the last pass of `resolve_labels`, which saves a few bytes of each jump in quadratic time.
  { read: "200128028c02", after: "210a200128028402" },
];
/** The code for `i32.const 0`, and for `nop`. */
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

const tools = Binaryen as Tools;
const { i32, i64, none, createType, Table } = tools;

export function patchEngine(original: Buffer): Uint8Array {
  if (createHash("sha256").update(original).digest("hex") !== PINNED_SHA256) {
    throw new Error("The QuickJS build has changed: follow the steps in bindings/quickjs/binary/README.md");
  }
  const module = tools.readBinary(withZeroedReads(original));
  const { MutableGlobals, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = tools.Features;
  module.setFeatures(MutableGlobals | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  addTableFunctions(module);
  addSourcePositions(module);
  limitJsonNesting(module);
  flagRefusals(module);
  shortenFreeing(module);
  pollInBuiltins(module);
  if (!module.validate()) throw new Error("The patched engine is not valid");
  return module.emitBinary();
}

function withZeroedReads(original: Buffer): Buffer {
  const patched = Buffer.from(original);
  for (const { read, after } of ZEROED_READS) {
    const start = original.indexOf(read + after, "hex");
    patched.fill(NOP, start, start + read.length / 2).set(ZERO, start);
  }
  return patched;
}

/** Adds the functions that `Engine` stores in the runtime's function pointers, and exports their table. */
function addTableFunctions(module: Binaryen.Module): void {
  // dlmalloc keeps a chunk's size, with three flag bits, in the word before the block.
  const block = (): number => module.local.get(0, i32);
  const header = module.i32.load(0, 4, module.i32.sub(block(), module.i32.const(4)));
  const size = module.i32.sub(module.i32.and(header, module.i32.const(-8)), module.i32.const(4));
  module.addFunction("usableSize", i32, i32, [], module.if(block(), size, module.i32.const(0)));

  const trackerParameters = createType([i32, i64, i64, i32, i32]);
  module.addFunctionImport("trackRejection", "hooks", "trackRejection", trackerParameters, none);

  const undefinedValue = tagged(module, TAG.undefined);
  module.addFunction("skipJob", createType([i32, i32, i32]), i64, [], undefinedValue);

  const table = module.getTableByIndex(0);
  for (const [name, slot] of Object.entries(ADDED_FUNCTIONS)) {
    Table.setInitial(table, Math.max(Table.getInitial(table), slot + 1));
    module.addActiveElementSegment(Table.getName(table), name, [name], module.i32.const(slot));
  }
  module.addTableExport(Table.getName(table), "functionTable");
}

/**
 * The parser notes a position for few instructions, so an error in `const a = b.c` is blamed on the statement before.
 * This notes one before each instruction that can throw: at a property's name, or else at the token just read.
 */
function addSourcePositions(module: Binaryen.Module): void {
  module.addGlobal("parser", i32, true, module.i32.const(0));
  prepend(module, FUNCTIONS.nextToken, module.global.set("parser", module.local.get(0, i32)));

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
  prepend(module, FUNCTIONS.emitOp, module.if(isBeingParsed, noteByOpcode));
}

/**
 * `JSON.stringify` looks for each value among all that enclose it, and cannot be interrupted. Its frames are so small
 * that the stack would overflow only after minutes; with larger ones it does at about the depth at which Node's does.
 */
function limitJsonNesting(module: Binaryen.Module): void {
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

/** A script can make an error that looks like the engine's own for a full heap, but it cannot set this flag. */
function flagRefusals(module: Binaryen.Module): void {
  const isRefusal = module.i32.eq(module.local.get(1, i32), module.i32.const(INTERNAL_ERROR.outOfMemory));
  const flag = module.i32.store(0, 4, module.i32.const(REFUSAL_FLAG), module.i32.const(1));
  prepend(module, INTERNAL_ERROR.name, module.if(isRefusal, flag));
}

/** Most values that are freed are numbers or are still held elsewhere. For them, this saves a call and a stack frame. */
function shortenFreeing(module: Binaryen.Module): void {
  const value = (): number => module.local.get(1, i64);
  const address = (): number => module.i32.wrap(value());
  const count = (): number => module.i32.load(0, 4, address());
  const one = (): number => module.i32.const(1);
  const decrement = module.i32.store(0, 4, address(), module.i32.sub(count(), one()));
  const shortcuts = [
    module.if(module.i64.lt_u(value(), tagged(module, FIRST_COUNTED_TAG)), module.return()),
    module.if(module.i32.gt_s(count(), one()), module.block(null, [decrement, module.return()])),
  ];
  prepend(module, FUNCTIONS.freeValue, module.block(null, shortcuts));
}

/** A built-in such as `sort` or `JSON.parse` never polls. With this, its steps fail with the engine's own interrupt. */
function pollInBuiltins(module: Binaryen.Module): void {
  const int = (value: number): number => module.i32.const(value);
  const argument = (index: number): number => module.local.get(index, i32);
  const field = (index: number, offset: number): number => module.i32.load(offset, 4, argument(index));
  const setField = (index: number, offset: number, value: number): number =>
    module.i32.store(offset, 4, argument(index), int(value));
  const exception = (): number => tagged(module, TAG.exception);
  const free = (index: number): number =>
    module.call(FUNCTIONS.freeValue, [argument(0), module.local.get(index, i64)], none);
  const fail = (): number => module.return(int(-1));

  module.addGlobal("stepsLeft", i32, true, int(ELEMENTS_BETWEEN_POLLS));
  const stepsLeft = (): number => module.global.get("stepsLeft", i32);
  const poll = (context: () => number, ...onInterrupt: number[]): number => {
    const ask = module.block(null, [
      module.global.set("stepsLeft", int(ELEMENTS_BETWEEN_POLLS)),
      module.i32.store(CONTEXT.pollCountdown, 4, context(), int(0)),
      // Some callers ignore a failure, so the next step asks again.
      module.if(
        module.call(POLL, [context()], i32),
        module.block(null, [module.global.set("stepsLeft", int(0)), ...onInterrupt]),
      ),
    ]);
    return module.if(stepsLeft(), module.global.set("stepsLeft", module.i32.sub(stepsLeft(), int(1))), ask);
  };
  const given = (): number => argument(0);
  const inState = (): number => field(0, 0);
  // A sort that has failed takes all elements for equal, and so ends after one more pass.
  const pollInSort = (): number =>
    module.if(
      field(2, SORT.hasFailed),
      module.return(int(0)),
      poll(() => field(2, 0), setField(2, SORT.hasFailed, 1), module.return(int(0))),
    );

  const polls: Record<keyof typeof STEPS, number> = {
    get: poll(given, module.return(exception())),
    tryGet: poll(given, module.i64.store(0, 8, argument(3), exception()), fail()),
    set: poll(given, free(3), fail()),
    define: poll(given, free(2), free(3), fail()),
    parse: poll(inState, module.return(exception())),
    // As when memory runs out, the buffer is emptied and marked. The function itself then fails.
    append: module.if(
      module.i32.eqz(field(0, STRING_BUFFER.hasFailed)),
      poll(
        inState,
        module.call(FREE, [module.i32.load(CONTEXT.runtime, 4, inState()), field(0, STRING_BUFFER.text)], none),
        ...Object.values(STRING_BUFFER).map((offset) =>
          setField(0, offset, offset === STRING_BUFFER.hasFailed ? -1 : 0),
        ),
      ),
    ),
    compare: pollInSort(),
    substitute: poll(given, module.return(exception())),
  };
  for (const [step, name] of Object.entries(STEPS)) prepend(module, name, polls[step as keyof typeof STEPS]);

  // One of these also serves a sort that has no state, so they are wrapped and not changed.
  const wrappers = TYPED_COMPARISONS.names.map((name) => {
    const body = module.block(null, [pollInSort(), module.call(`${name}`, [0, 1, 2].map(argument), i32)], i32);
    module.addFunction(`compare${name}`, createType([i32, i32, i32]), i32, [], body);
    return `compare${name}`;
  });
  const table = Table.getName(module.getTableByIndex(0));
  module.addActiveElementSegment(table, "comparisons", wrappers, int(TYPED_COMPARISONS.firstSlot));
}

/** The value that has this tag and no payload. */
function tagged(module: Binaryen.Module, tag: number): number {
  return module.i64.const(BigInt(tag) << 32n);
}

function prepend(module: Binaryen.Module, name: string, code: number): void {
  const target = module.getFunction(name);
  tools.Function.setBody(
    target,
    module.block(null, [code, tools.Function.getBody(target)], tools.Function.getResults(target)),
  );
}
