// The page's side of the protocol: a worker that starts when first called, and again after it fails.

import { inputError } from "../engine/problem.js";
import type { Progress } from "../engine/types.js";
import type { Api, Reply, Request } from "./protocol.js";

/** The worker failed, and the next call gets a new one. */
export class Crash extends Error {}
/** The worker was stopped on purpose. */
export class Cancelled extends Error {}

/** Reading a reply copies it. After a copy this slow, input and drawing get a turn before the reply is used. */
const SLOW_COPY_MS = 6;

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Remote<Exposed extends Api> {
  onProgress: Progress | undefined;
  #worker: Promise<Worker> | undefined;
  #pending = new Map<number, Pending>();
  #lastId = 0;

  /** `engine` gives the bytes of the wasm that the worker's `init` needs, if it has one. */
  constructor(
    private readonly Spawn: new () => Worker,
    private readonly engine?: () => Promise<ArrayBuffer>,
  ) {}

  /** An `ArrayBuffer` among the arguments is handed over, and cannot be used again. */
  call<Name extends keyof Exposed & string>(
    name: Name,
    ...args: Parameters<Exposed[Name]>
  ): Promise<Awaited<ReturnType<Exposed[Name]>>> {
    return new Promise((resolve, reject) => {
      const request: Request = { id: ++this.#lastId, name, args };
      this.#pending.set(request.id, { resolve, reject });
      const starting = (this.#worker ??= this.#start());
      starting.then(
        (worker) =>
          worker.postMessage(
            request,
            request.args.filter((each) => each instanceof ArrayBuffer),
          ),
        (error: Error) => this.#worker === starting && this.#stop(error),
      );
    });
  }

  /** Ends the worker even in the middle of a call, which frees its memory too. */
  cancel(): void {
    this.#stop(new Cancelled());
  }

  async #start(): Promise<Worker> {
    const worker = new this.Spawn();
    worker.addEventListener("message", (event: MessageEvent<Reply>) => {
      const [began, reply] = [performance.now(), event.data];
      if (performance.now() - began > SLOW_COPY_MS) setTimeout(() => this.#receive(reply));
      else this.#receive(reply);
    });
    worker.addEventListener("error", (event) => this.#stop(new Crash(event.message || "its code could not be loaded")));
    try {
      if (this.engine) worker.postMessage({ id: 0, name: "init", args: [await this.engine()] } satisfies Request);
    } catch (error) {
      worker.terminate();
      throw error;
    }
    return worker;
  }

  #receive(reply: Reply): void {
    if (reply.kind === "crashed") return this.#stop(new Crash(reply.message));
    const pending = this.#pending.get(reply.id);
    if (!pending) return;
    if (reply.kind === "progress") return this.onProgress?.(reply.stage, reply.share);
    this.#pending.delete(reply.id);
    if (reply.kind === "result") pending.resolve(reply.result);
    else pending.reject(inputError(reply.problem.message, reply.problem));
  }

  #stop(reason: Error): void {
    this.#worker?.then((worker) => worker.terminate()).catch(() => {});
    this.#worker = undefined;
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
  }
}
