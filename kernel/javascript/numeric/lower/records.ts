// The parts of the record of a small value, as code.
import { RECORD } from "../model/program.ts";
import type { Code } from "../wasm/code.ts";

export const rowsOf = (record: Code): Code => ["i32.load", RECORD.rows, record];
export const colsOf = (record: Code): Code => ["i32.load", RECORD.cols, record];
export const sizeOf = (record: Code): Code => ["i32.mul", rowsOf(record), colsOf(record)];
export const inRows = (row: Code, width: Code, col: Code): Code => ["i32.add", ["i32.mul", row, width], col];
export const failIf = (test: Code): Code => ["if", test, [["return", 0]]];
export const addressOf = (record: Code, index: Code): Code => ["i32.add", record, ["i32.shl", index, 3]];

export const elementOf = (record: Code, index: Code): Code => ["f64.load", RECORD.elements, addressOf(record, index)];

export function setElement(record: Code, index: Code, value: Code): Code {
  return ["f64.store", RECORD.elements, addressOf(record, index), value];
}
