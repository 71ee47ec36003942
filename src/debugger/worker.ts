import { parentPort, workerData } from "node:worker_threads";
import type { ThreadData } from "./protocol.js";
import { watch } from "./watcher.js";

const data = workerData as ThreadData;
if (data.role === "watcher") watch(data);
// The program waits for both threads, so the watcher does not load what only the controller needs.
else void import("./control/controller.js").then(({ Controller }) => parentPort && new Controller(data, parentPort));
