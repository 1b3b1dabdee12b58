import type { Backend } from "../../../../bindings/quickjs/backend.ts";
import type { Engine, Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Address, Heap, Slot } from "../../../../bindings/quickjs/binary/heap.ts";
import {
  FIRST_COUNTED_TAG,
  ITERATOR,
  ITERATOR_KINDS,
  OBJECT,
  TAG,
} from "../../../../bindings/quickjs/binary/layout.ts";
import { CELLS, type Program } from "../model/program.ts";
import type { FixedType, Identity, Path, SettingType, Type } from "../model/types.ts";
import type { BuiltIns } from "./built-ins.ts";
import type { Library } from "./library.ts";
import type { Sources } from "./sources.ts";

const LONGEST_SETTING = 100;

type Shaped = Program["shapes"][number];

/** The script's values as they are at a hot spot. Looking at them runs none of its code. */
export class Live {
  readonly engine: Engine;
  /** The address of `CELLS`. */
  readonly cells: number;
  private scope: Handle = 0;
  private cursor: number = 0;

  constructor(
    private readonly backend: Backend,
    readonly heap: Heap,
    readonly builtIns: BuiltIns,
    readonly library: Library,
    private readonly sources: Sources,
  ) {
    this.engine = backend.engine;
    this.cells = this.engine.allocate(CELLS.bytes);
  }

  /** Takes the arguments of a hot spot's offer, which a script could also have made up. Says whether they will do. */
  standAt(scope: Handle, iterator: Handle): boolean {
    const { heap } = this;
    const outer = heap.objectIn(iterator);
    // A library value's iterator goes through one array after another.
    const block = outer && heap.ownSlot(outer, "$$block");
    this.cursor = this.stateOf(block ? heap.objectIn(block.value) : outer);
    heap.setWord(this.cells + CELLS.cursor, this.cursor);
    this.scope = scope;
    return heap.objectIn(scope) !== 0 && heap.codeOf(heap.objectIn(scope)) !== 0;
  }

  /** 0 unless the object is a plain iterator over an array. */
  stateOf(iterator: Address): number {
    const { heap, builtIns } = this;
    if (!iterator || heap.classIdOf(iterator) !== heap.classIdOf(builtIns.addressOf("an iterator"))) return 0;
    const isPlain =
      heap.keyCountOf(iterator) === 0 && heap.prototypeOf(iterator) === builtIns.addressOf("ArrayIterator");
    return isPlain ? heap.stateOf(iterator) : 0;
  }

  /** Undefined where the path leads nowhere, to an accessor, or to a variable before its declaration. */
  resolve(path: Path): Slot | undefined {
    const { heap } = this;
    if (!("step" in path)) {
      if (path.key === "scope") return { value: this.scope, isWritable: false };
      const isThere = this.cursor !== 0 && heap.word(this.cursor + ITERATOR.kind) === ITERATOR_KINDS[path.key];
      return isThere ? { value: this.cursor + ITERATOR.source, isWritable: false } : undefined;
    }
    const holder = this.objectAt(path.of);
    if (!holder) return undefined;
    if (path.step === "element") {
      const isThere =
        heap.classIdOf(holder) === this.backend.support.classIds.get("Array") &&
        path.index < heap.word(holder + OBJECT.elementCount);
      return isThere ? { value: heap.word(holder + OBJECT.elements) + 8 * path.index, isWritable: false } : undefined;
    }
    const slot = path.step === "property" ? heap.slotOf(holder, path.name) : this.variableOf(holder, path.name);
    return slot && heap.tagOf(slot.value) !== TAG.uninitialized ? slot : undefined;
  }

  objectAt(path: Path): Address {
    const slot = this.resolve(path);
    return slot ? this.heap.objectIn(slot.value) : 0;
  }

  isNumber(value: Handle): boolean {
    const tag = this.heap.tagOf(value);
    return tag === TAG.int || tag >= TAG.float || tag < FIRST_COUNTED_TAG;
  }

  /** "Array", "Object", "Bound" or a typed array's name. Undefined for what can only be a `FixedType`. */
  dataKindOf(value: Handle): string | undefined {
    if (this.backend.objects.hostOf(value)) return "Bound";
    const kind = this.backend.kindOf(value);
    if (kind === "Object") return this.isSpecial(this.heap.objectIn(value)) ? undefined : kind;
    return kind?.endsWith("Array") ? kind : undefined;
  }

  identityOf(value: Handle): Identity {
    const object = this.heap.objectIn(value);
    return this.builtIns.nameOf(object) ?? this.backend.entryOf(value) ?? this.sources.functionIn(value) ?? "";
  }

  fits(type: Type, value: Handle): boolean {
    const { heap, library } = this;
    switch (type.kind) {
      case "int":
        return this.isNumber(value) && Object.is(this.engine.readNumber(value), this.engine.readNumber(value) | 0);
      case "number":
        return this.isNumber(value);
      case "boolean":
      case "undefined":
        return heap.tagOf(value) === TAG[type.kind];
      case "library":
      case "grid":
      case "small":
        return library.fits(type, library.objectIn(value));
      case "setting":
        return true;
      case "fixed":
        return this.isFixedAs(type, value);
      default:
        return heap.objectIn(value) !== 0 && this.hasShape(type, heap.objectIn(value));
    }
  }

  /** Undefined unless the value is null or a short text. */
  settingIn(value: Handle): string | null | undefined {
    const { engine } = this;
    if (engine.typeOf(value) !== "string") return engine.typeOf(value) === "null" ? null : undefined;
    return engine.lengthOf(value) <= LONGEST_SETTING ? engine.readString(value) : undefined;
  }

  holds({ path, value }: SettingType): boolean {
    const slot = path && this.resolve(path);
    return slot !== undefined && this.settingIn(slot.value) === value;
  }

  hasShape(type: Shaped, object: Address): boolean {
    const { heap } = this;
    if (heap.classIdOf(object) !== this.classIdOf(type)) return false;
    if (type.kind !== "object") {
      const isArray = type.kind === "array";
      const isWritable = isArray ? heap.ownSlot(object, "length")?.isWritable : !heap.isImmutable(object);
      const isBare = heap.keyCountOf(object) === Number(isArray) && isWritable;
      return (
        !!isBare && heap.prototypeOf(object) === this.builtIns.addressOf(`${isArray ? "Array" : type.name}.prototype`)
      );
    }
    for (const [name, { index, isWritten }] of type.fields) {
      const slot = heap.indexOf(object, name) === index && heap.ownSlot(object, name);
      if (!slot || (isWritten && !slot.isWritable)) return false;
    }
    for (const [name, method] of type.methods) {
      const slot = heap.indexOf(object, name) < 0 && heap.slotOf(object, name);
      if (!slot || !this.isFixedAs(method, slot.value)) return false;
    }
    return !this.isSpecial(object);
  }

  classIdOf(type: Shaped): number {
    return this.backend.support.classIds.get(
      type.kind === "typed" ? type.name : type.kind === "array" ? "Array" : "Object",
    ) as number;
  }

  private isFixedAs({ path, identity }: FixedType, value: Handle): boolean {
    const object = this.heap.objectIn(value);
    return (
      object !== 0 && object === this.objectAt(path) && !this.dataKindOf(value) && this.identityOf(value) === identity
    );
  }

  /** Their properties count as variables, so they must not also be reached as fields. */
  private isSpecial(object: Address): boolean {
    return object === this.heap.objectIn(this.engine.global) || object === this.builtIns.addressOf("Math");
  }

  private variableOf(fn: Address, name: string): Slot | undefined {
    const { heap } = this;
    if (!heap.codeOf(fn)) return undefined;
    const global = heap.objectIn(this.engine.global);
    const slot = heap.capturedBy(fn, name) ?? (name === "this" ? undefined : heap.ownSlot(global, name));
    const getter = !slot && heap.getterOf(global, name);
    // A cell's import is an accessor that knows what it follows.
    const [module, exported] = getter ? [heap.ownSlot(getter, "module"), heap.ownSlot(getter, "exported")] : [];
    if (!module || !exported || !heap.objectIn(module.value)) return slot;
    if (this.engine.typeOf(exported.value) !== "string") return { ...module, isWritable: false };
    return heap.ownSlot(heap.objectIn(module.value), this.engine.readString(exported.value));
  }
}
