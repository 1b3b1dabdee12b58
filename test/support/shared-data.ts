import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SHARED = fileURLToPath(new URL("../../../shared", import.meta.url));

/** Public reference files live beside the checkout. Tests that need them use `describe.skipIf(!hasShared)`. */
export const hasShared = existsSync(join(SHARED, "data"));

export const sharedPath = (...parts) => join(SHARED, ...parts);
