// Simulates spills with EPANET's water-quality solver.

import { ActionCodeType, CountType, LinkProperty, LinkType, NodeProperty, NodeType } from "epanet-js";
import { Option, QualityType, SourceType, TimeParameter } from "epanet-js";
import type { Project, Workspace } from "epanet-js";
import type { Progress } from "../engine/types.js";
import { indices, withSolver } from "./project.js";

/** Nodes are EPANET's indices, and times are model seconds. */
export interface QualityRun {
  doses: { node: number; fromS: number; untilS: number }[];
  /** mg/L in the water that leaves a source. */
  strength: number;
  /** mg/min at a time within a dose. With this the sources, which must be junctions, add mass, and `strength` is not used. */
  massAt?: (timeS: number) => number;
  /** First-order decay, per day. */
  decay: number;
  /** EPANET merges concentrations that differ by less than this. */
  tolerance: number;
  /** The moment whose flows hold throughout, or null to let them change. */
  frozenAtS: number | null;
  watched: number[];
  firstS: number;
  stepS: number;
  steps: number;
}

/** A reservoir's source does not switch off at 0. */
const OFF = 1e-12;
/** Networks with more links than this get a coarser quality step. */
const LARGE_NETWORK = 1000;

/** By watched node and step, the concentration. */
export function runQuality(workspace: Workspace, project: Project, run: QualityRun, progress: Progress): number[][] {
  const finest = project.getCount(CountType.LinkCount) > LARGE_NETWORK ? 60 : 5;
  const divides = (seconds: number): boolean => run.stepS % seconds === 0 && run.firstS % seconds === 0;
  const qualityStep = indices(finest).findLast(divides) ?? 1;
  const duration = Math.ceil((run.firstS + run.steps * run.stepS) / qualityStep) * qualityStep;
  project.setTimeParameter(TimeParameter.QualStep, qualityStep);
  project.setQualityType(QualityType.Chem, "spill", "mg/L", "");
  project.setOption(Option.Tolerance, run.tolerance);
  setDecay(project, run.decay);

  progress("Solving the hydraulics", 0);
  project.setTimeParameter(TimeParameter.Duration, run.frozenAtS ?? duration);
  project.solveH();
  if (run.frozenAtS !== null) freezeFlows(workspace, project, run.frozenAtS, duration);
  delayCheckValves(project);

  const isDosing = (node: number, time: number): boolean =>
    run.doses.some((dose) => dose.node === node && dose.fromS <= time && time < dose.untilS);
  const sources = [...new Set(run.doses.map((dose) => dose.node))];
  for (const node of sources) {
    // At a reservoir a set point doses only every other step, and halves the spill.
    const isReservoir = project.getNodeType(node) === NodeType.Reservoir;
    project.setNodeValue(node, NodeProperty.SourceType, isReservoir ? SourceType.Concen : SourceType.SetPoint);
    if (run.massAt) project.setNodeValue(node, NodeProperty.SourceType, SourceType.Mass);
  }
  // EPANET doses what leaves a tank or a reservoir, but reports what it holds. A sensor there is on the outlet.
  const read = (node: number, time: number): number => {
    const [type, held] = [project.getNodeType(node), project.getNodeValue(node, NodeProperty.Quality)];
    if (type !== NodeType.Junction && isDosing(node, time - qualityStep)) return run.strength;
    return type === NodeType.Reservoir ? 0 : held;
  };
  const records: number[][] = run.watched.map(() => []);
  withSolver(project, "Q", () => {
    for (let step = 0, left = 1; step < run.steps && left > 0; left = project.stepQ()) {
      const time = project.runQ();
      if (time >= run.firstS + step * run.stepS) {
        run.watched.forEach((node, at) => records[at].push(read(node, time)));
        progress("Following the spill", ++step / run.steps);
      }
      for (const node of sources) {
        const dose = isDosing(node, time) ? (run.massAt?.(time) ?? run.strength) : OFF;
        project.setNodeValue(node, NodeProperty.SourceQual, dose);
      }
    }
  });
  return records;
}

/** EPANET gives a pipe with a check valve no volume. With the flows solved, it can be a plain pipe that has one. */
function delayCheckValves(project: Project): void {
  for (const link of indices(project.getCount(CountType.LinkCount))) {
    if (project.getLinkType(link) === LinkType.CVPipe)
      project.setLinkType(link, LinkType.Pipe, ActionCodeType.Unconditional);
  }
}

function setDecay(project: Project, decay: number): void {
  for (const link of indices(project.getCount(CountType.LinkCount))) {
    if (project.getLinkType(link) <= LinkType.Pipe) project.setLinkValue(link, LinkProperty.KBulk, -decay);
  }
  for (const node of indices(project.getCount(CountType.NodeCount))) {
    if (project.getNodeType(node) === NodeType.Tank) project.setNodeValue(node, NodeProperty.TankKBulk, -decay);
  }
}

/**
 * EPANET has no switch for steady flows, so its hydraulics file is rewritten with one period that lasts throughout.
 * The file is of 4-byte words: a header of 8 that ends in the duration, then for each period its time, 2 words a
 * node, 3 a link, and its length.
 */
function freezeFlows(workspace: Workspace, project: Project, atS: number, duration: number): void {
  project.saveHydFile("changing.hyd");
  const bytes = workspace.readFile("changing.hyd", "binary").slice();
  const words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  const [header, size] = [8, 2 + 2 * words[2] + 3 * words[3]];
  let start = header;
  while (start + size < words.length && words[start + size] <= atS) start += size;

  const frozen = new Int32Array(header + 2 * size);
  frozen.set([...words.subarray(0, header - 1), duration]);
  [0, duration].forEach((time, period) => {
    const at = header + period * size;
    frozen.set(words.subarray(start, start + size), at);
    [frozen[at], frozen[at + size - 1]] = [time, duration - time];
  });
  workspace.writeFile("frozen.hyd", new Uint8Array(frozen.buffer));
  project.setTimeParameter(TimeParameter.Duration, duration);
  project.useHydFile("frozen.hyd");
}
