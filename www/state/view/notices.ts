// The one message that stands over the page.

import { signal } from "@preact/signals";
import { isInputError, messageOf } from "../../engine/problem.js";

export interface Notice {
  tone: "info" | "error";
  text: string;
  action?: { label: string; run(): void };
}

export const notice = signal<Notice | null>(null);

export function inform(text: string, action?: Notice["action"]): void {
  notice.value = { tone: "info", text, action };
}

export function complain(text: string, action?: Notice["action"]): void {
  notice.value = { tone: "error", text, action };
}

export function describeFailure(error: unknown): string {
  return isInputError(error) ? error.message : `Headwater failed (${messageOf(error)}). Your case is unchanged.`;
}
