// Writing to a terminal, where a user's text must not act as a command.

import { messageOf } from "../engine/problem.js";

/** Shows control and direction-changing characters as escapes. The result is still valid inside a JSON string. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Why a file could not be read or written, without the code and the call. */
export function reasonOf(error: unknown): string {
  return messageOf(error).replace(/^\w+: |, \w+( '.*)?$/g, "");
}

const warned = new Set<string>();

/** The import and the solver may both pass on a warning of EPANET's, and it is shown once. */
export function warn(warnings: string[]): void {
  for (const warning of warnings) {
    if (!warned.has(warning)) console.error(`warning: ${printable(warning)}`);
    warned.add(warning);
  }
}

export function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return cells
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** Keeps one line of progress on a terminal, and writes nothing to a pipe. A share of 1 clears it. */
export function showProgress(stage: string, share: number): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\u001b[K${share < 1 ? `${stage}: ${Math.round(100 * share)}%` : ""}`);
}
