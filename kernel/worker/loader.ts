// The file that a sandbox's worker starts with. It runs the bundle of its language from V8's code cache, which saves most of
// the start-up time. V8 ignores a cache that another version made, and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { workerData } from "node:worker_threads";
import type { WorkerData } from "../link/protocol.ts";
import { importModule } from "../plugins/import-module.ts";

const { language } = (workerData as WorkerData).settings;
const filename = join(__dirname, `worker-${language}.js`);
const cache = join(__dirname, `worker-${language}.cache`);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });

// The build asks for this. After a run, the cache holds the functions that were called as well.
if (process.env.GLUEPAD_WRITE_CODE_CACHE)
  process.once("beforeExit", () => writeFileSync(cache, script.createCachedData()));

script.runInThisContext()(require, pathToFileURL(__filename).href, importModule);
