// A worker's side of the protocol.

import { isInputError, messageOf } from "../engine/problem.js";
import type { Api, Reply, Request } from "./protocol.js";

const PROGRESS_INTERVAL_MS = 80;
let currentId = 0;
let lastProgressAt = 0;

function post(reply: Reply, transfer: ArrayBuffer[] = []): void {
  self.postMessage(reply, { transfer });
}

/** Tells the caller how the request now running is going. */
export function reportProgress(stage: string, share: number): void {
  if (performance.now() - lastProgressAt < PROGRESS_INTERVAL_MS) return;
  lastProgressAt = performance.now();
  post({ id: currentId, kind: "progress", stage, share });
}

/** Answers requests with the functions of `api`, one at a time and in order. */
export function expose(api: Api): void {
  let queue = Promise.resolve();
  self.addEventListener("message", ({ data }: MessageEvent<Request>) => {
    queue = queue.then(() => answer(api, data));
  });
}

async function answer(api: Api, { id, name, args }: Request): Promise<void> {
  currentId = id;
  try {
    const result = await api[name](...(args as never[]));
    post({ id, kind: "result", result }, buffersIn(result));
  } catch (error) {
    if (isInputError(error)) post({ id, kind: "refused", problem: { ...error, message: error.message } });
    else post({ id, kind: "crashed", message: messageOf(error) });
  }
}

/** The typed arrays' memory, which is handed over and not copied. Lists of plain objects hold none. */
function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  if (typeof value !== "object" || value === null || (Array.isArray(value) && !ArrayBuffer.isView(value[0]))) return [];
  return Object.values(value).flatMap(buffersIn);
}
