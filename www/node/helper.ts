// A thread that does its share of another's solve, and posts each part as it is done.

import { workerData } from "node:worker_threads";
import { startSession } from "../api.js";
import type { Orders } from "./helped.js";

const { source, first, stride, port }: Orders = workerData;
const session = await startSession(source);
for (let turn = first, work; (work = session.help(turn)); turn += stride) {
  port.postMessage(work, [work.buffer as ArrayBuffer]);
}
