import { type Catalog, operatorMethod } from "../../../../bindings/glue/catalog.ts";
import {
  allEntries,
  type ClassEntry,
  type Entry,
  type FunctionEntry,
  find,
  type GlueMap,
  type HostClass,
  lineage,
  type Operator,
} from "../../../../bindings/glue/map.ts";
import type { Backend } from "../../../../bindings/quickjs/backend.ts";
import type { Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Heap } from "../../../../bindings/quickjs/binary/heap.ts";
import { sizeOf } from "../../../../stdlib/core/grid.ts";
import * as stdlib from "../../../../stdlib/index.ts";
import { Matrix, NumericArray, Vector, Vector2, Vector3 } from "../../../../stdlib/index.ts";
import { isSmall } from "../../../../stdlib/linalg/arrays/small.ts";
import type { GridType, HostedType, Identity, LibraryType } from "../model/types.ts";

/**
 * Compiled code may use these and their subclasses. None holds a callback or opens a file, and none of their methods
 * throws after it has changed anything, so the interpreter can always do a failed call again.
 */
const VALUE_CLASSES = [
  ...[stdlib.NumericArray, stdlib.ComplexArray, stdlib.Complex, stdlib.LuFactorization],
  ...[stdlib.Image, stdlib.Transform2D, stdlib.EuclideanTransform3D],
];
const FUNCTIONS = ["vec", "mat", "complex"];
/** Up to this many elements, asking the host for each costs less than describing the object to the page cache. */
const MOST_ASKED_ELEMENTS = 256;
const SMALL_CLASSES: HostClass[] = [Matrix, Vector, Vector2, Vector3];

export function derivesFrom(entry: ClassEntry | undefined, base: ClassEntry | undefined): boolean {
  return entry !== undefined && (entry === base || derivesFrom(entry.base, base));
}

const isSubclass = (host: HostClass, base: HostClass): boolean =>
  host === base || Object.prototype.isPrototypeOf.call(base, host);

export const isLarge = ({ grid }: NumericArray): boolean => sizeOf(grid) > MOST_ASKED_ELEMENTS;

/** Its class has to be the one that a result of its shape would have. */
export function isSmallValue(object: unknown): object is NumericArray {
  const { constructor: type, grid } = object as NumericArray;
  if (type === Matrix) return isSmall(grid);
  const isVector = type === Vector3 || type === Vector2;
  return (isVector || (type === Vector && grid.cols !== 2 && grid.cols !== 3)) && isSmall(grid);
}

/** The part of the standard library that compiled code calls. Plugins are left to the interpreter. */
export class Library {
  readonly catalog: Catalog;
  private readonly classes: Set<ClassEntry>;
  private readonly functions: (Entry | undefined)[];

  constructor(
    private readonly backend: Backend,
    private readonly heap: Heap,
  ) {
    this.catalog = backend.catalog;
    const exported: unknown[] = Object.values(stdlib);
    const own = [...this.catalog.classes].filter(({ host }) => exported.includes(host));
    this.classes = new Set(own.filter(({ host }) => VALUE_CLASSES.some((base) => isSubclass(host, base))));
    const { entries } = lineage(backend.map).at(-1) as GlueMap;
    this.functions = FUNCTIONS.map((name) => entries.get(name));
  }

  isValueClass(entry: ClassEntry): boolean {
    return this.classes.has(entry);
  }

  /** Undefined unless the value is of one of these classes, and the script has added nothing to it. */
  objectIn(value: Handle): object | undefined {
    const { heap, backend } = this;
    const host = backend.objects.hostOf(value);
    const entry = host && this.catalog.classOf(host);
    if (!entry || !this.classes.has(entry) || heap.keyCountOf(heap.objectIn(value)) > 0) return undefined;
    return heap.prototypeOf(heap.objectIn(value)) === heap.objectIn(backend.classes.prototypeOf(entry))
      ? host
      : undefined;
  }

  typeOf(host: object): LibraryType | GridType {
    const grid = host instanceof NumericArray && isLarge(host) && this.gridTypeOf(host);
    return grid || { kind: "library", entry: this.catalog.classOf(host) as ClassEntry };
  }

  gridTypeOf(host: object): GridType | undefined {
    if (!(host instanceof NumericArray)) return undefined;
    const entry = this.catalog.classOf(host) as ClassEntry;
    return { kind: "grid", entry, elementType: host.type, isSmall: isSmallValue(host) };
  }

  mayBeSmall(type: HostedType): boolean {
    return type.kind === "grid" ? type.isSmall === true : SMALL_CLASSES.includes(type.entry.host);
  }

  fits(type: HostedType, host: unknown): host is object {
    if (!(host instanceof (type.entry.host as new () => object))) return false;
    if (type.kind === "small") return isSmallValue(host);
    return type.kind === "library" || (host as NumericArray).type === type.elementType;
  }

  rankOf({ host }: ClassEntry): number {
    return isSubclass(host, Vector) ? 1 : isSubclass(host, Matrix) ? 2 : 0;
  }

  /** Vectors and matrices have too little in common to be held by one variable. */
  commonBase(a: ClassEntry | undefined, b: ClassEntry): ClassEntry | undefined {
    if (!a || a.host === NumericArray) return undefined;
    return derivesFrom(b, a) ? a : this.commonBase(a.base, b);
  }

  /** Where only subclasses have the member, as `Vector3` has `cross`, `classes` are those. */
  memberOf(owner: ClassEntry, name: string): { entry: Entry; classes?: HostClass[] } | undefined {
    const entry = find(owner.members, name);
    if (entry) return { entry };
    const holders = this.subclassesOf(owner).filter(({ members }) => members.entries.has(name));
    const first = holders[0]?.members.entries.get(name);
    return first && { entry: first, classes: holders.map(({ host }) => host) };
  }

  /** Whether a subclass has another method behind the operator. */
  isRemapped(owner: ClassEntry, operator: Operator): boolean {
    const method = operatorMethod(owner, operator);
    return this.subclassesOf(owner).some((entry) => operatorMethod(entry, operator) !== method);
  }

  /** A function, a static method of `holder`, or a constructor. */
  callableOf(
    entry: Entry,
    holder: Identity | undefined,
    isNew: boolean,
  ): { entry: FunctionEntry; owner?: ClassEntry } | undefined {
    if (entry.kind === "class") {
      const { construct } = entry;
      if (!construct || !isNew || !this.classes.has(entry) || entry.abstract) return undefined;
      const signatures = construct.signatures.map((one) => ({ ...one, returns: { kind: "this" } as const }));
      return { entry: { ...construct, signatures }, owner: entry };
    }
    if (entry.kind !== "function" || isNew) return undefined;
    if (this.functions.includes(entry)) return { entry };
    const owner = [...this.classes].find((one) => one === holder);
    return owner && [...allEntries(owner.statics).values()].includes(entry) ? { entry, owner } : undefined;
  }

  /** Whether the script has left the member as it is, on every one of these classes that it has seen. */
  isIntact(name: string): boolean {
    const { heap, backend } = this;
    for (const [entry, { prototype }] of backend.classes.made) {
      if (!this.classes.has(entry)) continue;
      const [holder, member] = [heap.objectIn(prototype), entry.members.entries.get(name)];
      const slot = heap.ownSlot(holder, name);
      const getter = heap.getterOf(holder, name);
      const isAsMade =
        member?.kind === "property"
          ? getter !== 0 && !heap.codeOf(getter)
          : getter === 0 && (slot ? member && backend.entryOf(slot.value) === member : !member);
      if (!isAsMade) return false;
    }
    return true;
  }

  private subclassesOf(base: ClassEntry): ClassEntry[] {
    return [...this.classes].filter((entry) => derivesFrom(entry, base));
  }
}
