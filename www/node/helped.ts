// Works a session to its end, with threads on the other cores if it takes long.

import { MessageChannel, type MessagePort, Worker, receiveMessageOnPort } from "node:worker_threads";
import type { Case, Progress, Session } from "../engine/types.js";
import { HELP_AFTER_MS } from "../worker/solving.js";

const HELPER_FILE = "helper.js";
const SLICE_MS = 40;

export interface Orders {
  source: Case;
  /** The helper takes every `stride`-th turn, from `first`. */
  first: number;
  stride: number;
  port: MessagePort;
}

interface Helper {
  thread: Worker;
  inbox: MessagePort;
}

function enlist(source: Case, first: number, stride: number): Helper {
  const { port1: inbox, port2: port } = new MessageChannel();
  const workerData: Orders = { source, first, stride, port };
  const thread = new Worker(new URL(HELPER_FILE, import.meta.url), { workerData, transferList: [port], execArgv: [] });
  // The session does whatever a helper does not.
  thread.on("error", () => {}).unref();
  return { thread, inbox };
}

export function settle(session: Session, source: Case, cores: number, progress: Progress): void {
  const began = performance.now();
  let helpers: Helper[] = [];
  try {
    while (!session.advance(SLICE_MS)) {
      progress("Solving", session.progress());
      if (helpers.length === 0 && performance.now() - began > HELP_AFTER_MS) {
        const length = session.helpersWanted(cores);
        helpers = Array.from({ length }, (_, first) => enlist(source, first, length));
      }
      for (const { inbox } of helpers) {
        for (let work; (work = receiveMessageOnPort(inbox));) session.acceptHelp(work.message);
      }
    }
  } finally {
    for (const { thread, inbox } of helpers) {
      inbox.close();
      void thread.terminate();
    }
  }
}
