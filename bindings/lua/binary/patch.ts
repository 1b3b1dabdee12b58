// What the build adds to wasmoon's Lua, so that limits hold. Function numbers are those of the pinned version;
// README.md says how to find them anew.
import { createHash } from "node:crypto";
import Binaryen from "binaryen";
import { ADDED_FUNCTIONS, CELL, REFERENCE } from "./layout.ts";

const PINNED_SHA256 = "95f3f19ddb740125883bc41d5ec670cd0828e7b58c8bdad385323cbff497b55c";

/** `luaV_execute` and `prepbuffsize`. */
const [INTERPRETER, GROW_BUFFER] = ["548", "85"];
/** The library's functions whose work is not bounded by the size of their data, and where an error may be raised. */
const ENDLESS = Object.values({
  str_find_aux: "465",
  gmatch_aux: "468",
  str_gsub: "469",
  match: "470",
  str_rep: "475",
  tconcat: "509",
  tinsert: "511",
  tremove: "514",
  tmove: "515",
  auxsort: "517",
});
/** What `malloc` adds to a block. */
const OVERHEAD_BYTES = 8;

const IMPORTS = `
  (import "hooks" "poll" (func $poll (param i32) (result i32)))
  (import "hooks" "refuses" (func $refuses (result i32)))
  (import "hooks" "collect" (func $collect))
  (import "hooks" "freed" (func $freed (param i32)))
  (import "hooks" "callHost" (func $callHost (param i32) (result i32)))
  (import "hooks" "stop" (func $stop (param i32 i32)))`;

export function patchEngine(original: Buffer): Uint8Array {
  if (createHash("sha256").update(original).digest("hex") !== PINNED_SHA256) {
    throw new Error("The Lua build has changed: follow the steps in bindings/lua/binary/README.md");
  }
  const published = Binaryen.readBinary(original);
  const [head, ...functions] = published.emitText().split(/^(?= \(func )/m);
  const exported = (name: string): string => new RegExp(`\\(export "${name}" \\(func ([$\\d]+)`).exec(head)?.[1] ?? "";
  const slots = Object.keys(ADDED_FUNCTIONS).map((name) => `$${name}`);
  const module = Binaryen.parseText(
    [
      head
        .replace("(module", () => `(module ${IMPORTS}`)
        .replace(/(?<=\(table \S+ )\d+/, `${ADDED_FUNCTIONS.allocate + slots.length}`),
      `(elem (i32.const ${ADDED_FUNCTIONS.allocate}) ${slots.join(" ")})`,
      additions(exported("realloc"), exported("free")),
      ...functions.map(patched),
    ].join("\n"),
  );
  const { MutableGlobals, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = Binaryen.Features;
  module.setFeatures(MutableGlobals | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  if (!module.validate()) throw new Error("The patched Lua is not valid");
  return module.emitBinary();
}

/**
 * Every loop burns fuel, so that slow instructions bring the next poll nearer. Lua's own count hook would halve the
 * interpreter's speed, and is silent in finalizers and in the library's functions.
 */
function patched(text: string): string {
  const name = /\$(\S+)/.exec(text)?.[1] ?? "";
  if (name === GROW_BUFFER) return text.replace(/\(call_indirect \(type \S+\)/g, () => "(call $growBuffer");
  const mayRaise = ENDLESS.includes(name);
  const poll = `(if (i32.lt_s (global.get $fuel) (i32.const 0))
    (then (global.set $fuel (call $poll (i32.const ${Number(mayRaise)})))))`;
  const step = burn("(i32.const 1)") + (mayRaise || name === INTERPRETER ? poll : "");
  return text.replace(/\(loop\b.*/g, (loop) => `${loop} ${step}`);
}

function burn(amount: string): string {
  return `(global.set $fuel (i32.sub (global.get $fuel) ${amount}))`;
}

function additions(realloc: string, free: string): string {
  const block = "(param $data i32) (param $block i32) (param $old i32) (param $new i32)";
  const allocate = "(call $allocate (local.get $data) (local.get $block) (local.get $old) (local.get $new))";
  const cost = (size: string, isThere: string): string =>
    `(select (i32.add (local.get ${size}) (i32.const ${OVERHEAD_BYTES})) (i32.const 0) (local.get ${isThere}))`;
  return `
    (global $fuel (mut i32) (i32.const 0))

    (func $invoke (export "invoke") (param $function i32) (param i32 i32)
      (call_indirect (param i32 i32) (local.get 1) (local.get 2) (local.get $function)))

    ;; A lua_Alloc that counts.
    (func $allocate ${block} (result i32) (local $used i32)
      (local.set $used
        (i32.add (i32.load (i32.const ${CELL.used})) (i32.sub ${cost("$new", "$new")} ${cost("$old", "$block")})))
      (if (i32.eqz (local.get $new))
        (then
          (if (i32.eq (local.get $old) (i32.const ${REFERENCE.bytes})) (then (call $freed (local.get $block))))
          (call ${free} (local.get $block))
          (i32.store (i32.const ${CELL.used}) (local.get $used))
          (return (i32.const 0))))
      (if (i32.and
            (i32.gt_u (local.get $used) (i32.load (i32.const ${CELL.limit})))
            (i32.gt_u (local.get $used) (i32.load (i32.const ${CELL.used}))))
        (then (if (call $refuses) (then (return (i32.const 0))))))
      ${burn("(i32.shr_u (local.get $new) (i32.const 6))")}
      (if (local.tee $block (call ${realloc} (local.get $block) (local.get $new)))
        (then (i32.store (i32.const ${CELL.used}) (local.get $used))))
      (local.get $block))

    ;; Lua collects before it gives up on an allocation, except on that of a buffer for text.
    (func $growBuffer ${block} (param $allocator i32) (result i32) (local $grown i32)
      (if (local.tee $grown ${allocate}) (then (return (local.get $grown))))
      (call $collect)
      ${allocate})`;
}
