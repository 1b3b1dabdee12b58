import type { Function as FunctionNode, Loop, Node } from "@babel/types";
import type { Frame } from "../../../runtime/traceback.ts";
import { endOf, startOf } from "../../compiler/ast.ts";
import type { Emitter } from "../../compiler/emitter.ts";
import { surveyFunction, surveyLoop } from "../../compiler/hot-spots.ts";
import type { Survey } from "../../compiler/regions.ts";
import type { Place } from "../../sources/places.ts";
import { frameAt } from "../../sources/traces.ts";
import { shiftOf, type Unit } from "../../sources/units.ts";

/** A cell or a file, parsed again because part of it is hot. */
export interface Source {
  unit: Unit;
  firstSpot: number;
  emitter: Emitter;
  /** Its loops and functions, by where they start. */
  nodes: Map<number, { node: Loop | FunctionNode; labels: string[]; region?: Region }>;
}

/** A loop or a function. */
export interface Region {
  source: Source;
  node: Loop | FunctionNode;
  labels: string[];
  survey: Survey;
}

/** The same in every compilation, and different for every node. */
export function nodeKey({ source }: Region, node: Node): string {
  return `${source.firstSpot + startOf(node)}+${endOf(node) - startOf(node)}`;
}

export function regionAt(source: Source, start: number): Region | undefined {
  const found = source.nodes.get(start);
  if (!found || found.region) return found?.region;
  const { node, labels } = found;
  const survey = "params" in node ? surveyFunction(source.emitter, node) : surveyLoop(source.emitter, node, labels);
  found.region = { source, node, labels, survey };
  return found.region;
}

export function placeAt({ source: { unit }, node }: Region, offset: number): Place {
  let frame: Frame | undefined;
  const caller = "id" in node ? node.id?.name : undefined;
  return () => {
    frame ??= frameAt(unit, offset - shiftOf(unit), caller);
    return frame;
  };
}
