// The entry of a worker that runs Lua. It has a bundle of its own, so neither language waits for the other to load.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { startLua } from "../lua/start.ts";
import { serve } from "./serve.ts";

serve(parentPort as MessagePort, workerData, startLua);
