// Long jobs, such as imports. They run one after another, show progress, and change nothing if they fail.

import { signal } from "@preact/signals";
import { inputError } from "../../engine/problem.js";
import { Cancelled } from "../../worker/remote.js";
import { importer, layout } from "../../worker/remotes.js";
import { complain, describeFailure, notice } from "./notices.js";

export const task = signal<{ stage: string; share?: number } | null>(null);

let queue = Promise.resolve(true);
let waiting = 0;
let cancellations = 0;

importer.onProgress = (stage, share) => {
  if (task.peek()) task.value = { stage, share };
};

/** Resolves to whether the job succeeded. A job that waits on anything but a worker calls `checkpoint` afterwards. */
export function runTask(stage: string, job: (checkpoint: () => void) => Promise<void>): Promise<boolean> {
  const cancellationsBefore = cancellations;
  const checkpoint = (): void => {
    if (cancellations !== cancellationsBefore) throw new Cancelled();
  };
  if (waiting++ === 0) [task.value, notice.value] = [{ stage }, null];
  queue = queue.then(async () => {
    try {
      checkpoint();
      task.value = { stage };
      await job(checkpoint);
      return true;
    } catch (error) {
      if (!(error instanceof Cancelled)) complain(describeFailure(error));
      return false;
    } finally {
      if (--waiting === 0) task.value = null;
    }
  });
  return queue;
}

/** Waits for a module that a job needs, and that the first screen does not. */
export async function taskCode<Module>(loading: Promise<Module>, checkpoint: () => void): Promise<Module> {
  const module = await loading.catch(() => {
    throw inputError("Part of Headwater could not be downloaded. Check the connection, then reload the page.");
  });
  checkpoint();
  return module;
}

export function cancelTasks(): void {
  cancellations++;
  task.value = null;
  importer.cancel();
  layout.cancel();
}
