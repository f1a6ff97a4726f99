// Faults in a user's input, as opposed to faults in the program.

import type { Problem } from "./types.js";

export type InputError = Error & Problem;

export function inputError(message: string, details: Partial<Problem> = {}): InputError {
  const { question = null, solved_until_s = null } = details;
  return Object.assign(new Error(message), { name: "InputError", question, solved_until_s });
}

export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Lends a handle on wasm memory to `use`, and frees it afterwards. */
export function borrow<Handle extends { free(): void }, Result>(
  handle: Handle,
  use: (handle: Handle) => Result,
): Result {
  try {
    return use(handle);
  } finally {
    handle.free();
  }
}
