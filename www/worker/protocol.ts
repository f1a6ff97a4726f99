// The messages between the page and a worker. Every reply carries its request's id.

import type { Problem } from "../engine/types.js";

export type Api = Record<string, (...args: never[]) => unknown>;

export interface Request {
  id: number;
  name: string;
  args: unknown[];
}

export type Reply =
  | { id: number; kind: "result"; result: unknown }
  | { id: number; kind: "progress"; stage: string; share: number }
  /** The input was at fault, and the worker is sound. */
  | { id: number; kind: "refused"; problem: Problem }
  /** The program was at fault, and the worker's memory cannot be trusted. */
  | { id: number; kind: "crashed"; message: string };
