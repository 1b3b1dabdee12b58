import { bundleStep, typesStep } from "./build/bundle.ts";
import { descriptionSteps } from "./build/descriptions.ts";
import { engineSteps } from "./build/engine.ts";
import { guestSteps } from "./build/guest.ts";
import { pagesStep } from "./build/pages.ts";
import { simdSteps } from "./build/simd.ts";
import { runIfStale } from "./build/step.ts";

// Arguments pick steps by the start of their names: `npm run build simd`.
const wanted = process.argv.slice(2);
const generating = [...simdSteps(), ...descriptionSteps(), ...engineSteps, ...guestSteps, pagesStep];
for (const step of [...generating, bundleStep, typesStep]) {
  if (wanted.length === 0 || wanted.some((prefix) => step.name.startsWith(prefix))) await runIfStale(step);
}
