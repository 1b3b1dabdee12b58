import type { Node } from "@babel/types";
import { OBJECT } from "../../../../bindings/quickjs/binary/layout.ts";
import { CELLS, COSTS, MOST, POOL } from "../model/program.ts";
import { anyOf, type Code, type Label, not } from "../wasm/code.ts";
import { type Box, callEngine, isCounted } from "./boxes.ts";
import type { Builder } from "./builder.ts";

/** `write` gives the literal's source for those of its parts. One of numbers alone comes from a pool: see `Pool`. */
export function makeLiteral(
  builder: Builder,
  kind: "array" | "object",
  write: (parts: string[]) => string,
  boxes: Box[],
  node: Node,
): Code {
  const { compilation } = builder;
  const { pools } = compilation.pass;
  const source = write(boxes.map(() => "0"));
  const index = pools.includes(source) ? pools.indexOf(source) : pools.length;
  if (index === MOST.pools || boxes.length === 0 || boxes.some(({ object }) => object !== undefined)) {
    const parts = boxes.map((_, at) => `v${at}`);
    return callEngine(builder, `(${parts}) => ${write(parts)}`, boxes, node);
  }
  pools[index] = source;
  compilation.learn("calls the engine");
  builder.cost += COSTS.engine;

  const cell = (name: keyof typeof POOL): number => CELLS.pools + POOL.bytes * index + POOL[name];
  const object = builder.temporary("i32");
  const field = (offset: number, holder: Code = object): Code => ["i32.load", offset, holder];
  const values = field(kind === "array" ? OBJECT.elements : OBJECT.fields);
  const model = builder.word(cell("model"));
  // The byte before the flags and the class is the collector's.
  const traits = (holder: Code): Code => ["i32.shr_u", field(OBJECT.flags - 1, holder), 8];
  const isInUseOrChanged = anyOf(
    ["i32.ne", field(OBJECT.referenceCount), 1],
    field(OBJECT.weakHolder),
    ["i32.ne", field(OBJECT.shape), field(OBJECT.shape, model)],
    ["i32.ne", traits(object), traits(model)],
  );
  const isResized = anyOf(
    ["i32.ne", field(OBJECT.elementCount), boxes.length],
    ["i32.ne", field(0, field(OBJECT.fields)), boxes.length],
  );
  const holdsObjects = anyOf(...boxes.map((_, at) => isCounted(field(8 * at + 4, values))));
  const [isReady, isUnfit]: Label[] = [{ name: "ready" }, { name: "unfit" }];
  const takeNext: Code = ["set", object, field(0, builder.word(cell("next")))];
  const tryNext: Code[] = [
    ["br_if", isUnfit, ["i32.eq", builder.word(cell("next")), builder.word(cell("end"))]],
    takeNext,
    ...[isInUseOrChanged, ...(kind === "array" ? [isResized] : []), holdsObjects].map(
      (test): Code => ["br_if", isUnfit, test],
    ),
    ["br", isReady],
  ];
  const refill = builder.collect(() =>
    builder.leaveIf(not(compilation.callHost({ name: "refill" }, "integers", [index], "refill")), { kind: "routine" }),
  );
  builder.emit(["block", isReady, [["block", isUnfit, tryNext], ...refill, takeNext]]);
  builder.store("i32", cell("next"), ["i32.add", builder.word(cell("next")), 8]);
  const first = builder.temporary("i32", values);
  for (const [at, { code }] of boxes.entries()) builder.emit(["i64.store", 8 * at, first, code]);
  return object;
}
