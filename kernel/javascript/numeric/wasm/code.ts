// WebAssembly as plain data: trees of instructions that name their locals, labels and callees by reference.

export type Kind = "i32" | "i64" | "f64" | "ref";

export interface Local {
  readonly kind: Kind;
}

export interface Label {
  readonly name: string;
}

export interface Signature {
  readonly parameters: readonly Local[];
  result: Kind;
}

export interface WasmFunction extends Signature {
  body: Code[];
}

/** A signature without a body is an import. */
export type Callee = WasmFunction | Signature;

/** A bare number is an `i32` constant. A memory access has its offset before its operands. */
export type Code =
  | number
  | Local
  | readonly [Operator, ...Code[]]
  | readonly [Access, number, ...Code[]]
  | readonly ["f64.const", number]
  | readonly ["i64.const", bigint]
  | readonly ["set", Local, Code]
  | readonly ["call", Callee, ...Code[]]
  | readonly ["block" | "loop", Label, Code[]]
  | readonly ["br", Label]
  | readonly ["br_if", Label, Code]
  | readonly ["if", Code, Code[], Code[]?];

export type Operator = keyof typeof OPERATORS;
export type Access = keyof typeof ACCESSES;

// biome-ignore format: a table
export const OPERATORS = {
  return: [0x0f], drop: [0x1a], select: [0x1b],
  "memory.copy": [0xfc, 10, 0, 0], "table.get": [0x25, 0], "table.set": [0x26, 0], "ref.null": [0xd0, 0x6f],
  "i32.eqz": [0x45], "i32.eq": [0x46], "i32.ne": [0x47], "i32.lt_s": [0x48], "i32.lt_u": [0x49], "i32.gt_s": [0x4a],
  "i32.gt_u": [0x4b], "i32.le_s": [0x4c], "i32.ge_s": [0x4e], "i32.ge_u": [0x4f],
  "i32.clz": [0x67], "i32.add": [0x6a], "i32.sub": [0x6b], "i32.mul": [0x6c], "i32.rem_u": [0x70], "i32.and": [0x71],
  "i32.or": [0x72], "i32.xor": [0x73], "i32.shl": [0x74], "i32.shr_s": [0x75], "i32.shr_u": [0x76],
  "i64.ne": [0x52], "i64.add": [0x7c], "i64.sub": [0x7d], "i64.mul": [0x7e],
  "i64.or": [0x84], "i64.shr_u": [0x88],
  "f64.eq": [0x61], "f64.ne": [0x62], "f64.lt": [0x63], "f64.gt": [0x64], "f64.le": [0x65], "f64.ge": [0x66],
  "f64.abs": [0x99], "f64.neg": [0x9a], "f64.ceil": [0x9b], "f64.floor": [0x9c], "f64.trunc": [0x9d],
  "f64.nearest": [0x9e], "f64.sqrt": [0x9f], "f64.add": [0xa0], "f64.sub": [0xa1], "f64.mul": [0xa2], "f64.div": [0xa3],
  "f64.min": [0xa4], "f64.max": [0xa5], "f64.copysign": [0xa6],
  "i32.wrap": [0xa7], "i64.extend_s": [0xac], "i64.extend_u": [0xad], "i64.trunc_sat": [0xfc, 6],
  "f32.demote": [0xb6], "f64.promote": [0xbb], "f64.convert_s": [0xb7], "f64.convert_u": [0xb8],
  "i64.reinterpret": [0xbd], "f64.reinterpret": [0xbf],
} as const;

// biome-ignore format: a table
export const ACCESSES = {
  "i32.load": 0x28, "i64.load": 0x29, "f32.load": 0x2a, "f64.load": 0x2b,
  "i32.load8_s": 0x2c, "i32.load8_u": 0x2d, "i32.load16_s": 0x2e, "i32.load16_u": 0x2f,
  "i32.store": 0x36, "i64.store": 0x37, "f32.store": 0x38, "f64.store": 0x39, "i32.store8": 0x3a, "i32.store16": 0x3b,
} as const;

export const local = (kind: Kind): Local => ({ kind });
export const float = (value: number): Code => ["f64.const", value];
export const not = (test: Code): Code => (typeof test === "number" ? Number(!test) : ["i32.eqz", test]);
export const anyOf = (...tests: Code[]): Code => tests.reduce((all, test) => ["i32.or", all, test]);
export const allOf = (...tests: Code[]): Code =>
  tests.reduce((all, test) => (all === 1 ? test : ["i32.and", all, test]));

/** Runs `body` for each index from `first` up to, but without, `end`. */
export function repeat(end: Code, body: (index: Local) => Code[], first: Code = 0): Code {
  const [index, limit] = [local("i32"), local("i32")];
  const [top, done]: Label[] = [{ name: "top" }, { name: "done" }];
  const turn: Code[] = [
    ["br_if", done, ["i32.ge_u", index, limit]],
    ...body(index),
    ["set", index, ["i32.add", index, 1]],
    ["br", top],
  ];
  return [
    "block",
    done,
    [
      ["set", index, first],
      ["set", limit, end],
      ["loop", top, turn],
    ],
  ];
}

export function zeroOf(kind: Kind): Code {
  return { i32: 0, i64: ["i64.const", 0n] as const, f64: float(0), ref: ["ref.null"] as const }[kind];
}
