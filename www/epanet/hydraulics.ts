// Solves the hydraulics for as long as is needed, and no longer.

import { CountType, LinkProperty, NodeProperty, NodeType, TimeParameter } from "epanet-js";
import type { Project, Workspace } from "epanet-js";
import { checkFlowCount } from "../../pkg/full/headwater.js";
import { inputError } from "../engine/problem.js";
import type { EpanetRun, Progress } from "../engine/types.js";
import { type EpanetInput, indices, withProject, withSolver } from "./project.js";

/** Later than any reading. With one duration for all runs, a short run is exactly the start of a long one. */
const ENDLESS_S = 400 * 86_400;

/** Every hydraulic period from time 0 to the one that holds `untilS`. */
export function solveHydraulics(
  workspace: Workspace,
  network: EpanetInput,
  untilS: number,
  progress: Progress,
): EpanetRun {
  const isOlder = workspace.version < 20_300;
  const { result, report } = withProject(workspace, network, (project) => record(project, isOlder, untilS, progress));
  // The engine words this first line as a warning.
  return { ...result, report: isOlder ? `Solved by EPANET 2.2\n${report}` : report };
}

/** Solves disturbed copies for the engine, which does without one that fails, so nobody reads the reason. */
export function copySolver(workspace: Workspace): (text: string, untilS: number) => EpanetRun {
  const explainFailure: EpanetInput["explainFailure"] = (message) => inputError(message);
  return (text, untilS) => solveHydraulics(workspace, { epanetText: () => text, explainFailure }, untilS, () => {});
}

function record(project: Project, isOlder: boolean, untilS: number, progress: Progress): Omit<EpanetRun, "report"> {
  const nodes = indices(project.getCount(CountType.NodeCount));
  const tanks = nodes.filter((node) => project.getNodeType(node) === NodeType.Tank);
  const links = project.getCount(CountType.LinkCount);
  const linkValues = (property: LinkProperty): number[] =>
    isOlder ? indices(links).map((link) => project.getLinkValue(link, property)) : project.getLinkValues(property);
  checkFlowCount((links * untilS) / project.getTimeParameter(TimeParameter.HydStep));

  const [times, periods, tankVolumes]: [number[], Float32Array[], number[]] = [[], [], []];
  project.setTimeParameter(TimeParameter.Duration, ENDLESS_S);
  withSolver(project, "H", () => {
    for (let isDone = false; !isDone;) {
      const time = project.runH();
      checkFlowCount(links * times.push(time));
      periods.push(new Float32Array(linkValues(LinkProperty.Flow)));
      tankVolumes.push(...tanks.map((tank) => project.getNodeValue(tank, NodeProperty.TankVolume)));
      progress("Solving the hydraulics", time / Math.max(untilS, 1));
      const step = project.nextH();
      isDone = step <= 0 || time + step > untilS;
    }
  });

  const flows = new Float32Array(periods.length * links);
  periods.forEach((period, at) => flows.set(period, at * links));
  return {
    flow_units: project.getFlowUnits(),
    node_types: nodes.map((node) => project.getNodeType(node)),
    lengths: linkValues(LinkProperty.Length),
    diameters: linkValues(LinkProperty.Diameter),
    times,
    flows,
    tank_volumes: tankVolumes,
  };
}
