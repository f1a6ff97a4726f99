// The panels and dialogs, which load when the first is opened.

import { startPhase } from "../state/answer/phase.js";
import "../styles/dialogs.css";

startPhase();

export { readTruth } from "../state/document/simulating.js";
export { ExplainPanel as explain } from "./panels/ExplainPanel.js";
export { ImportPanel as import } from "./panels/ImportPanel.js";
export { InsidePanel as inside } from "./inside/InsidePanel.js";
export { PhasePanel as phase } from "./panels/PhasePanel.js";
export { PourPanel as pour } from "./panels/PourPanel.js";
export { SamplePanel as sample } from "./samples/SamplePanel.js";
export { HandOver as report } from "./handover/HandOver.js";
export { SensorsPanel as sensors } from "./sensors/SensorsPanel.js";
export { SimulatePanel as simulate } from "./panels/SimulatePanel.js";
export { TimePanel as time } from "./panels/TimePanel.js";
export { DrawnCopy as copy } from "./shell/DrawnCopy.js";
export { Gallery as examples } from "./shell/Gallery.js";
export { Open as open } from "./shell/Open.js";
export { Share as share } from "./shell/Share.js";
