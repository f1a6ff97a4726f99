// Saves the answer as a report, as GeoJSON or as CSV.

import { inputError } from "../../engine/problem.js";
import type { Case } from "../../engine/types.js";
import type { FileFormat } from "../../epanet/incident.js";
import { caseJson } from "../../worker/caseJson.js";
import { diluter, importer } from "../../worker/remotes.js";
import { isSettled } from "../answer/answer.js";
import { sampling } from "../answer/sampling.js";
import { current } from "../document/document.js";
import { model } from "../document/model.js";
import { log } from "../document/samples.js";
import { readingsReport } from "../view/reports.js";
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

/** The last import's own account, unless a simulation has taken its readings' place or an undo has removed them. */
function howRead(source: Case): string[] {
  const last = readingsReport.peek();
  if (!last || !("summary" in last.outcome) || source.truth?.length || last.earlier.sensors === source.sensors)
    return [];
  const added = log.peek().some(({ result }) => result) ? ["The samples were entered by hand."] : [];
  return [`The last file read was ${last.name}.`, ...last.outcome.summary, ...last.outcome.warnings, ...added];
}
