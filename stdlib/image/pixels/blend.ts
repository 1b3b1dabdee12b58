import type { Grid } from "../../core/grid.ts";
import { visitPixels } from "./pixel-runs.ts";
import { rangeOf } from "./range.ts";

/** Mixes `others` into `targets`, which keep `share` of the mixture. With `byAlpha`, the last planes weigh the rest. */
export function blendInto(targets: readonly Grid[], others: readonly Grid[], share: number, byAlpha: boolean): void {
  const last = targets.length - 1;
  const [transparent] = rangeOf(targets[last].type);
  visitPixels([...targets, ...others], targets, "stored", (inputs, outputs, count) => {
    const [own, theirs] = [inputs.slice(0, targets.length), inputs.slice(targets.length)];
    for (const [k, mixture] of outputs.entries()) {
      const [x, y] = [own[k], theirs[k]];
      for (let i = 0; i < count; i++) mixture[i] = share * x[i] + (1 - share) * y[i];
      if (!byAlpha || k === last) continue;
      for (let i = 0; i < count; i++) {
        if (own[last][i] === theirs[last][i]) continue;
        const xWeight = share * (own[last][i] - transparent);
        const yWeight = (1 - share) * (theirs[last][i] - transparent);
        // A weight of zero also hides NaN.
        const sum = (xWeight && xWeight * x[i]) + (yWeight && yWeight * y[i]);
        if (xWeight + yWeight > 0) mixture[i] = sum / (xWeight + yWeight);
      }
    }
  });
}
