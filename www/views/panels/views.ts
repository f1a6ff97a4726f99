// The panels themselves, which load when the first is opened.

export { ExplainPanel as explain } from "./ExplainPanel.js";
export { ImportPanel as import } from "./ImportPanel.js";
export { InsidePanel as inside } from "./InsidePanel.js";
export { PhasePanel as phase } from "./PhasePanel.js";
export { PourPanel as pour } from "./PourPanel.js";
export { SimulatePanel as simulate } from "./SimulatePanel.js";
export { TimePanel as time } from "./TimePanel.js";
