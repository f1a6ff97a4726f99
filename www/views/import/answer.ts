// How each part of the form passes on what the user says of a file.

import type { ReadingsOptions } from "../../engine/types.js";
import { rereadReadings } from "../../state/storage/importing.js";
import type { ReadingsReport } from "../../state/view/reports.js";

/** Reads the file again, with these options over those in force. */
export function answer(more: ReadingsOptions | ((latest: ReadingsReport) => ReadingsOptions)): void {
  rereadReadings((latest) => {
    const inForce = latest.form?.survey?.options;
    return {
      options: { ...latest.options, ...inForce, ...(typeof more === "function" ? more(latest) : more) },
      hasAllAnswers: latest.hasAllAnswers || inForce !== undefined,
    };
  });
}

/** What the engine wants to know, if anything. */
export function questionOf({ outcome }: ReadingsReport): string | null {
  return "question" in outcome ? outcome.question : null;
}
