// Saves the answer as a report, as GeoJSON or as CSV.

import { inputError } from "../../engine/problem.js";
import type { Case, Sensor } from "../../engine/types.js";
import type { FileFormat } from "../../epanet/incident.js";
import { caseJson } from "../../worker/caseJson.js";
import { diluter, importer } from "../../worker/remotes.js";
import { isSettled } from "../answer/answer.js";
import { sampling } from "../answer/sampling.js";
import { current } from "../document/document.js";
import { model } from "../document/model.js";
import { log } from "../document/samples.js";
import { readingsOrigin } from "../view/reports.js";
import { runTask, task } from "../view/tasks.js";
import { download } from "./sharing.js";

const FILES: Record<FileFormat, [ending: string, type: string]> = {
  report: ["-report.html", "text/html"],
  geojson: [".geojson", "application/geo+json"],
  csv: ["-results.csv", "text/csv"],
};

export function handOver(format: FileFormat): void {
  void runTask("Writing the file", async (checkpoint) => {
    const [source, solved] = [current.peek(), model.peek()];
    const check = (): void => {
      checkpoint();
      if (!isSettled.peek() || current.peek().fields !== source.fields || model.peek() !== solved)
        throw inputError(
          "The case changed while the file was being written. Save it again once the answer has settled.",
        );
    };
    check();
    const [json, isDilution] = [caseJson(source), source.method === "dilution"];
    let share = isDilution ? await diluter.call("beginSpread", json) : 1;
    for (check(); share < 1; check()) {
      task.value = { stage: "Following the spread", share };
      share = await diluter.call("advanceSpread");
    }
    const options = { sampling: sampling.peek(), notes: howRead(source) };
    const text = await (isDilution ? diluter : importer).call("file", format, json, options);
    check();
    download(FILES[format][0], new Blob([text], { type: FILES[format][1] }), source.title);
  });
}

/** The account of the import that the readings came from, and of what was done to them since. */
function howRead(source: Case): string[] {
  const { report, sensors = [] } = readingsOrigin.peek() ?? {};
  if (!report || !("summary" in report.outcome)) return [];
  const isAsRead = ({ node, readings }: Sensor): boolean =>
    source.sensors.some((now) => now.node === node && now.readings === readings);
  return [
    `The last file read was ${report.name}.`,
    // A report cuts long notes short, so these come first.
    ...(sensors.every(isAsRead) ? [] : ["Its readings were changed afterwards."]),
    ...(log.peek().some(({ result }) => result) ? ["The samples were entered by hand."] : []),
    ...report.outcome.summary,
    ...report.outcome.warnings,
  ];
}
