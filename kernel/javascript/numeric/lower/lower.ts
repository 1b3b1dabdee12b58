import type { Function as FunctionNode } from "@babel/types";
import { checkInterrupt } from "../../../../stdlib/core/host.ts";
import { isLoop } from "../../compiler/regions.ts";
import type { Live } from "../live/live.ts";
import type { Feedback } from "../model/feedback.ts";
import { CELLS, FUEL, type Program } from "../model/program.ts";
import type { Region } from "../model/region.ts";
import { SCOPE } from "../model/types.ts";
import { Builder } from "./builder.ts";
import { Compilation, Pass, Refusal } from "./compilation.ts";
import { lowerBody } from "./functions.ts";
import { lowerHotLoop } from "./loops.ts";
import { Sampler } from "./sampler.ts";
import { loadCached, storeCached } from "./variables.ts";

const MOST_PASSES = 40;

/** Compiles a hot spot for the values that its variables have now. It throws a `Refusal` where that is of no use. */
export function lower(region: Region, live: Live, feedback: Feedback): Program {
  const compilation = new Compilation(live, new Sampler(live), feedback);
  for (let count = 0; count < MOST_PASSES; count++) {
    checkInterrupt();
    [compilation.pass, compilation.hasLearnt] = [new Pass(), false];
    const builder = new Builder(compilation, region, SCOPE, "");
    const { node, labels } = region;
    const body = builder.collect(() =>
      isLoop(node) ? lowerHotLoop(builder, node, labels) : lowerBody(builder, node as FunctionNode),
    );
    if (compilation.hasLearnt) continue;
    // Each turn would end in the interpreter. Any loop inside is a hot spot of its own.
    if (isLoop(node) && !builder.repeats && builder.failure) throw new Refusal(builder.failure.reason, builder.failure);
    const code = builder.collect(() => {
      builder.emit(["set", builder.fuel, FUEL]);
      loadCached(builder);
      builder.emit(["block", builder.end, body]);
      storeCached(builder);
      builder.store("i32", CELLS.fuel, builder.fuel);
      builder.emit(0);
    });
    const { exits, imports, bindings, shapes, pools, builtIns, members, settings, callees } = compilation.pass;
    return {
      main: { parameters: [], result: "i32", body: code },
      imports: [...imports.values()],
      exits,
      bindings: [...bindings],
      shapes,
      pools,
      builtIns: [...builtIns.values()],
      members: [...members],
      settings: [...settings],
      callees: [...callees],
      callsEngine: compilation.knows("calls the engine"),
    };
  }
  throw new Refusal("the types do not settle");
}
