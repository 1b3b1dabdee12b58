import { bundleStep, typesStep } from "./build/bundle.ts";
import { descriptionSteps } from "./build/descriptions.ts";
import { engineSteps } from "./build/engine.ts";
import { guestSteps } from "./build/guest.ts";
import { simdSteps } from "./build/simd.ts";
import { runIfStale } from "./build/step.ts";

// Arguments pick steps by the start of their names: `npm run build simd`.
const wanted = process.argv.slice(2);
for (const step of [...simdSteps(), ...descriptionSteps(), ...engineSteps, ...guestSteps, bundleStep, typesStep]) {
  if (wanted.length === 0 || wanted.some((prefix) => step.name.startsWith(prefix))) await runIfStale(step);
}
