import type { Function as FunctionNode, Loop, Node } from "@babel/types";
import type { Engine, Handle } from "../../../../bindings/quickjs/binary/engine.ts";
import type { Heap } from "../../../../bindings/quickjs/binary/heap.ts";
import { childrenOf, startOf } from "../../compiler/ast.ts";
import { labelledLoop } from "../../compiler/hot-spots.ts";
import { isFunction } from "../../compiler/regions.ts";
import { offsetIn, shiftOf, type Unit, type Units } from "../../sources/units.ts";
import { type Region, regionAt, type Source } from "../model/region.ts";

/** Finds the syntax of hot spots and of live functions. */
export class Sources {
  /** A measure of the memory that the syntax trees take. */
  characters: number = 0;
  private readonly parsed: Map<Unit, Source> = new Map();
  private readonly functions: Map<number, { region: Region | undefined; kept: Handle }> = new Map();

  /** `placeOf` gives a function's file, line and column. */
  constructor(
    private readonly engine: Engine,
    private readonly heap: Heap,
    private readonly units: Units,
    private readonly placeOf: (fn: Handle) => Handle[],
  ) {}

  get count(): number {
    return this.parsed.size;
  }

  /** Undefined for code that does not parse. */
  of(unit: Unit): Source | undefined {
    let source = this.parsed.get(unit);
    if (!source && unit.reopen) {
      const emitter = unit.reopen();
      source = { unit, firstSpot: unit.firstSpot, emitter, nodes: indexOf(emitter.program) };
      this.parsed.set(unit, source);
      this.characters += unit.text.length;
    }
    return source;
  }

  hotSpot(id: number): Region | undefined {
    const unit = this.units.withSpot(id);
    const source = unit && this.of(unit);
    return source && regionAt(source, id - source.firstSpot);
  }

  /** Undefined unless the value is a function whose source is still kept. */
  functionIn(value: Handle): Region | undefined {
    const code = this.heap.objectIn(value) && this.heap.codeOf(this.heap.objectIn(value));
    if (code && !this.functions.has(code)) {
      this.functions.set(code, { region: this.engine.scope(() => this.find(value)), kept: this.heap.keepCode(code) });
    }
    return this.functions.get(code)?.region;
  }

  clear(): void {
    for (const { kept } of this.functions.values()) this.engine.release(kept);
    this.functions.clear();
    this.parsed.clear();
    this.characters = 0;
  }

  private find(fn: Handle): Region | undefined {
    const { engine } = this;
    const [name, line, column] = this.placeOf(fn);
    const found = this.units.named(engine.readString(name));
    // A continuation has the spots of the unit that it comes from.
    const unit = found && this.units.withSpot(found.firstSpot);
    const source = unit && this.of(unit);
    if (!found || !source) return undefined;
    const offset = offsetIn(found, engine.readNumber(line), engine.readNumber(column)) + shiftOf(found);
    const isInHead = (node: Node): boolean =>
      "params" in node && "body" in node && startOf(node) <= offset && offset < startOf(node.body as Node);
    const innermost = [...source.nodes.values()].findLast(({ node }) => isInHead(node));
    return innermost && regionAt(source, startOf(innermost.node));
  }
}

function indexOf(program: Node): Source["nodes"] {
  const nodes: Source["nodes"] = new Map();
  const visit = (given: Node): void => {
    const { loop: node = given, labels = [] } = labelledLoop(given) ?? {};
    if (labelledLoop(node) || isFunction(node)) nodes.set(startOf(node), { node: node as Loop | FunctionNode, labels });
    childrenOf(node).forEach(visit);
  };
  visit(program);
  return nodes;
}
