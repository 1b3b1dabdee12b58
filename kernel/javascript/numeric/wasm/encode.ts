// The binary format of the WebAssembly specification, as far as `code.ts` needs it.
import {
  ACCESSES,
  type Access,
  type Callee,
  type Code,
  type Kind,
  type Label,
  type Local,
  OPERATORS,
  type Operator,
  type Signature,
  type WasmFunction,
} from "./code.ts";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const EXTERNAL = { function: 0, table: 1, memory: 2 };
const KINDS: Record<Kind, number> = { i32: 0x7f, i64: 0x7e, f64: 0x7c, ref: 0x6f };
const CONTROL = { block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, br_if: 0x0d, call: 0x10 };
const VALUE = { get: 0x20, set: 0x21, i32: 0x41, i64: 0x42, f64: 0x44 };
const [FUNCTION_TYPE, NO_RESULT] = [0x60, 0x40];

/**
 * The module exports `main`. From `host` it imports `memory`, a `table` of references, and each of `imports` under its
 * index.
 */
export function encodeModule(main: WasmFunction, imports: readonly Signature[]): Uint8Array<ArrayBuffer> {
  const callees: Callee[] = [...imports, main];
  const bodies: number[][] = [];
  // Writing a body adds the functions that it calls.
  for (let at = imports.length; at < callees.length; at++)
    bodies.push(encodeBody(callees[at] as WasmFunction, callees));
  const importOf = (name: string, description: number[]): number[] => [...text("host"), ...text(name), ...description];
  const parts = [
    HEADER,
    section(SECTION.type, callees.map(encodeSignature)),
    section(SECTION.import, [
      importOf("memory", [EXTERNAL.memory, 0, 0]),
      importOf("table", [EXTERNAL.table, KINDS.ref, 0, 0]),
      ...imports.map((_, index) => importOf(String(index), [EXTERNAL.function, ...unsigned(index)])),
    ]),
    section(
      SECTION.function,
      bodies.map((_, index) => unsigned(imports.length + index)),
    ),
    section(SECTION.export, [[...text("main"), EXTERNAL.function, ...unsigned(imports.length)]]),
    section(SECTION.code, bodies.map(sized)),
  ];
  return Uint8Array.from(joined(parts));
}

function encodeSignature({ parameters, result }: Signature): number[] {
  return [FUNCTION_TYPE, ...sized(parameters.map(({ kind }) => KINDS[kind])), 1, KINDS[result]];
}

function encodeBody({ parameters, body }: WasmFunction, callees: Callee[]): number[] {
  const bytes: number[] = [];
  const locals = new Map<Local, number>(parameters.map((local, index) => [local, index]));
  const labels: (Label | undefined)[] = [];

  const writeLocal = (opcode: number, local: Local): void => {
    if (!locals.has(local)) locals.set(local, locals.size);
    bytes.push(opcode, ...unsigned(locals.get(local) as number));
  };
  const writeAll = (codes: readonly unknown[], from: number = 0): void => {
    for (let at = from; at < codes.length; at++) write(codes[at] as Code);
  };
  const writeNested = (opcode: number, label: Label | undefined, first: Code[], second?: Code[]): void => {
    bytes.push(opcode, NO_RESULT);
    labels.push(label);
    writeAll(first);
    if (second) bytes.push(CONTROL.else);
    writeAll(second ?? []);
    labels.pop();
    bytes.push(CONTROL.end);
  };
  const write = (code: Code): void => {
    if (typeof code === "number") bytes.push(VALUE.i32, ...signed(BigInt(code | 0)));
    else if ("kind" in code) writeLocal(VALUE.get, code);
    else writeInstruction(code);
  };
  const writeInstruction = (code: Extract<Code, readonly unknown[]>): void => {
    switch (code[0]) {
      case "f64.const":
        bytes.push(VALUE.f64, ...new Uint8Array(Float64Array.of(code[1]).buffer));
        break;
      case "i64.const":
        bytes.push(VALUE.i64, ...signed(BigInt.asIntN(64, code[1])));
        break;
      case "set":
        write(code[2]);
        writeLocal(VALUE.set, code[1]);
        break;
      case "call":
        writeAll(code, 2);
        if (!callees.includes(code[1])) callees.push(code[1]);
        bytes.push(CONTROL.call, ...unsigned(callees.indexOf(code[1])));
        break;
      case "block":
      case "loop":
        writeNested(CONTROL[code[0]], code[1], code[2]);
        break;
      case "if":
        write(code[1]);
        writeNested(CONTROL.if, undefined, code[2], code[3]);
        break;
      case "br":
      case "br_if":
        writeAll(code, 2);
        bytes.push(CONTROL[code[0]], ...unsigned(labels.length - 1 - labels.lastIndexOf(code[1])));
        break;
      default: {
        const access = ACCESSES[code[0] as Access];
        writeAll(code, access ? 2 : 1);
        bytes.push(...(access ? [access, 0, ...unsigned(code[1] as number)] : OPERATORS[code[0] as Operator]));
      }
    }
  };

  writeAll(body);
  const declared = [...locals.keys()].slice(parameters.length).map(({ kind }) => [1, KINDS[kind]]);
  return joined([unsigned(declared.length), ...declared, bytes, [CONTROL.end]]);
}

function section(id: number, entries: number[][]): number[] {
  return [id].concat(sized(joined([unsigned(entries.length), ...entries])));
}

const joined = (parts: number[][]): number[] => ([] as number[]).concat(...parts);
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const text = (name: string): number[] => sized([...Buffer.from(name)]);

/** LEB128. */
function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -0x40n && value < 0x40n ? [low] : [low | 0x80, ...signed(value >> 7n)];
}
