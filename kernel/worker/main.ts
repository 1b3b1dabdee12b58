// The entry of a sandbox's worker.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { startJavaScript } from "../javascript/start.ts";
import { serve } from "./serve.ts";

serve(parentPort as MessagePort, workerData, startJavaScript);
