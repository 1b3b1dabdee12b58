// Elements and sizes of vectors, matrices and channels.
import type { Node } from "@babel/types";
import { ELEMENT_TRAITS } from "../../../../stdlib/core/element-type.ts";
import { CELLS, COSTS, DESCRIPTOR, PAGE_BITS, RECORD } from "../model/program.ts";
import { describe, type GridType, INT, isNumeric, NUMBER } from "../model/types.ts";
import { allOf, type Code, float, not } from "../wasm/code.ts";
import { LAYOUTS, readElement, saturated, writeElement } from "./arrays.ts";
import type { Builder, Value } from "./builder.ts";
import { Unsupported } from "./compilation.ts";
import { checkIndex, rounded, toFloat, toGrid, toIndex, toReference } from "./conversions.ts";
import { colsOf, elementOf, inRows, setElement } from "./records.ts";
import type { Place } from "./variables.ts";

const fieldOf = (grid: Value, name: keyof typeof DESCRIPTOR): Code => ["i32.load", DESCRIPTOR[name], grid.code];

export function sizeOf(builder: Builder, grid: Value, side: "rows" | "cols"): Value {
  return builder.value(INT, fieldOf(grid, side));
}

/** A library object as a grid, if it has proved too large to ask the host for each element. */
export function asGridIfLarge(builder: Builder, object: Value, node: Node): Value {
  const type = object.type.kind === "library" && builder.compilation.feedback.get(guessOf(builder, object, node));
  return type ? { type, code: toGrid(builder, object, type, node) } : object;
}

/** `keys` are a row and a column, or one index into a vector. */
export function cellPlace(builder: Builder, given: Value, keys: Value[], node: Node): Place {
  builder.cost += COSTS.element;
  const object = asGridIfLarge(builder, given, node);
  const indices = keys.map((key) => toIndex(builder, key, node));
  const [row, col] = indices.length === 1 ? [0, indices[0]] : indices;
  const { kind } = object.type;
  if (kind !== "library") {
    if (keys.length === 2) checkIndex(builder, row, fieldOf(object, "rows"), node);
    checkIndex(builder, col, fieldOf(object, "cols"), node);
  }
  const placeOf = kind === "grid" ? cachedPlace : kind === "small" ? recordPlace : hostPlace;
  const place = placeOf(builder, object, row, col, node);
  const write = (value: Value): void => {
    if (!isNumeric(value.type)) throw new Unsupported(node, `${describe(value.type)} is stored as an element`);
    place.write(value);
    builder.noteChange();
  };
  return { ...place, write };
}

/** The host checks the indices. */
function hostPlace(builder: Builder, object: Value, row: Code, col: Code, node: Node): Place {
  const ask = (name: "get" | "set"): void => {
    const guess = guessOf(builder, object, node);
    const reference = toReference(builder, object);
    builder.store("i32", CELLS.arguments, row);
    builder.store("i32", CELLS.arguments + 8, col);
    builder.emit([
      "drop",
      builder.compilation.callHost({ name, guess }, "references", [reference], `${name} ${guess}`),
    ]);
    builder.leaveIfFailed({ kind: "surprise", node, reason: "an index is out of range" });
  };
  return {
    check: () => ask("get"),
    read: () => {
      ask("get");
      return builder.value(NUMBER, builder.float(CELLS.result));
    },
    write: (value) => {
      builder.store("f64", CELLS.result, toFloat(value, node));
      ask("set");
    },
  };
}

function recordPlace(builder: Builder, small: Value, row: Code, col: Code, node: Node): Place {
  const { code: record } = small;
  const index = builder.temporary("i32", inRows(row, colsOf(record), col));
  return {
    read: () => {
      builder.emit(builder.compilation.kernels.freshen(record));
      return builder.value(NUMBER, elementOf(record, index));
    },
    write: (value) =>
      builder.when(
        ["i32.load", RECORD.object, record],
        () => hostPlace(builder, small, row, col, node).write(value),
        () => builder.emit(setElement(record, index, toFloat(value, node))),
      ),
  };
}

function cachedPlace(builder: Builder, grid: Value, row: Code, col: Code, node: Node): Place {
  const { array, isInteger, min, max } = ELEMENT_TRAITS[(grid.type as GridType).elementType];
  const index = indexAt(builder, grid, row, col);
  return {
    read: () => readElement(builder, array.name, addressOf(builder, grid, index, "read")),
    write: (value) => {
      const number = toFloat(value, node);
      const code = isInteger
        ? saturated(value.type.kind === "int" ? number : rounded(builder, number), min, max)
        : number;
      writeElement(builder, array.name, addressOf(builder, grid, index, "write"), code);
    },
  };
}

/** Bilinear, step for step as `sampleBilinear`. Near the border, `outside` gives the value. */
export function sample(builder: Builder, grid: Value, x: Code, y: Code, outside: () => Value): Value {
  const result = builder.temporary("f64");
  const { array } = ELEMENT_TRAITS[(grid.type as GridType).elementType];
  const isWithin = (at: Code, side: "rows" | "cols"): Code =>
    allOf(["f64.ge", at, float(0)], ["f64.lt", at, ["f64.convert_s", ["i32.sub", fieldOf(grid, side), 1]]]);
  const between = (first: Code, second: Code, fraction: Code): Code => {
    const mixed: Code = ["f64.add", first, ["f64.mul", fraction, ["f64.sub", second, first]]];
    return builder.temporary("f64", ["select", first, mixed, ["f64.eq", fraction, float(0)]]);
  };
  const inside = (): void => {
    const [[left, across], [top, down]] = [x, y].map((at): Code[] => [
      builder.temporary("i32", ["i32.wrap", ["i64.trunc_sat", at]]),
      builder.temporary("f64", ["f64.sub", at, ["f64.floor", at]]),
    ]);
    const pixel = (row: number, col: number): Code => {
      const index = indexAt(builder, grid, ["i32.add", top, row], ["i32.add", left, col]);
      return toFloat(readElement(builder, array.name, addressOf(builder, grid, index, "read")), builder.region.node);
    };
    const [upper, lower] = [0, 1].map((row) => between(pixel(row, 0), pixel(row, 1), across));
    builder.emit(["set", result, between(upper, lower, down)]);
  };
  builder.when(allOf(isWithin(x, "cols"), isWithin(y, "rows")), inside, () =>
    builder.emit(["set", result, outside().code]),
  );
  return { type: NUMBER, code: result };
}

function guessOf(builder: Builder, { origin }: Value, node: Node): string {
  return origin ?? `elements ${builder.keyOf(node)}`;
}

function indexAt(builder: Builder, grid: Value, row: Code, col: Code): Code {
  const across: Code = ["i32.add", fieldOf(grid, "offset"), ["i32.mul", col, fieldOf(grid, "colStride")]];
  return builder.temporary(
    "i32",
    row === 0 ? across : ["i32.add", across, ["i32.mul", row, fieldOf(grid, "rowStride")]],
  );
}

/** Valid until the next page is asked for. */
function addressOf(builder: Builder, grid: Value, index: Code, access: "read" | "write"): Code {
  const isWrite = Number(access === "write");
  const entry: Code = ["i32.add", fieldOf(grid, "pages"), ["i32.shl", ["i32.shr_u", index, PAGE_BITS], 3]];
  const page = builder.temporary("i32", ["i32.load", 4 * isWrite, entry]);
  builder.when(not(page), () => {
    const fault = builder.compilation.callHost(
      { name: "fault" },
      "integers",
      [["i32.or", grid.code, isWrite], index],
      "fault",
    );
    builder.emit(["set", page, fault]);
    builder.leaveIf(not(page), { kind: "routine" });
  });
  const { shift } = LAYOUTS[ELEMENT_TRAITS[(grid.type as GridType).elementType].array.name];
  return ["i32.add", page, ["i32.shl", ["i32.and", index, (1 << PAGE_BITS) - 1], shift]];
}
