// The files that take the answer to someone else.

import { FileText, Map, Table } from "lucide-preact";
import type { JSX } from "preact";
import { isSettled } from "../../state/answer/answer.js";
import { epanet, method } from "../../state/document/document.js";
import { handOver } from "../../state/storage/handover.js";
import { hidesAnswer } from "../../state/view/view.js";
import "../../styles/samples.css";
import { Button } from "../common/controls.js";

export function HandOver(): JSX.Element {
  const disabled = !isSettled.value || hidesAnswer.value;
  const hasSpread = method.value === "dilution";
  return (
    <div class="handover">
      <Button label="Save the report" icon={FileText} primary disabled={disabled} onClick={() => handOver("report")} />
      <p class="muted">
        One page to print or send: the finding, the map, the suspects,
        {hasSpread && " the times, who is affected, the next samples,"} the readings and the limits. Drop it here to
        reopen the case.{epanet.value?.inp && <b> It holds your whole network model.</b>}
      </p>
      <Button label="Save GeoJSON" icon={Map} disabled={disabled} onClick={() => handOver("geojson")} />
      <p class="muted">
        Nodes and pipes with their results, for a GIS. The coordinates are the model's own, and are not converted to
        longitude and latitude.
      </p>
      <Button label="Save CSV" icon={Table} disabled={disabled} onClick={() => handOver("csv")} />
      <p class="muted">A row for each node, for a spreadsheet.</p>
      {!isSettled.value && <p role="status">These wait for the answer to settle.</p>}
    </div>
  );
}
