// `headwater locate`: solves a case, and prints the answer as a table or as JSON.

import { describeTime, parseMoment } from "../../pkg/full/headwater.js";
import { type Located, locate } from "../api.js";
import type { Case, Outlook, Suggestion } from "../engine/types.js";
import { lastStep } from "../epanet/incident.js";
import { incidentJson, saveFiles, spreadText, wantedFiles } from "./incident.js";
import { loadCase } from "./load.js";
import { type LocateOptions, parseLocateOptions } from "./options.js";
import { printable, showProgress, table, warn } from "./terminal.js";

const LISTED_GROUPS = 15;

export async function locateCommand(args: string[]): Promise<void> {
  const options = parseLocateOptions(args);
  const files = wantedFiles(options);
  const { loaded, summary, howRead } = await loadCase(options);
  const asked = { sampling: samplingOf(loaded, options), spread: options.affected, files, notes: howRead };
  const located = await locate(loaded, { progress: showProgress, ...asked }).finally(() => showProgress("", 1));
  saveFiles(options, located);
  const { warnings, advice } = located.review;
  if (located.posterior.method !== "dilution") {
    const flags = {
      "still-running": options.stillRunning,
      trust: options.trust,
      seed: options.seed,
      litres: options.litresAHead,
    };
    const given = Object.entries(flags).filter(([, value]) => value !== undefined);
    warn(given.map(([flag]) => `--${flag} has no effect, since it is for --method dilution.`));
  }
  warn(advice ? [...warnings, advice] : warnings);
  console.log(
    options.json
      ? printable(JSON.stringify({ ...asJson(loaded, located), ...incidentJson(loaded, located), summary }))
      : asText(loaded, located, summary),
  );
}

/** By default one crew samples at the time of the last reading. */
function samplingOf(source: Case, { crews, sampleAt }: LocateOptions): { step: number; crews: number } | undefined {
  if ((crews ?? sampleAt) === undefined) return undefined;
  const sampleAtS = typeof sampleAt === "string" ? parseMoment(sampleAt, JSON.stringify(source)) : sampleAt;
  const step =
    sampleAtS === undefined ? lastStep(source) : Math.round((sampleAtS - timeOf(source, 0)) / (source.step_s ?? 60));
  return { step, crews: crews ?? 1 };
}

function timeOf(source: Case, step: number): number {
  return (source.epanet?.first_step_s ?? 0) + step * (source.step_s ?? 60);
}

function asJson(source: Case, { posterior, review, solveMs, outlook }: Located): object {
  const ids = (nodes: number[]): string[] => nodes.map((node) => source.nodes[node].id);
  const nodes = source.nodes.map(({ id }, at) => ({
    id,
    probability: posterior.probabilities[at],
    raw: posterior.raw[at],
    if_spill: posterior.if_spill[at],
  }));
  const named = (sample: Suggestion): object => ({ ...sample, node: source.nodes[sample.node].id });
  const rank = ({ probability }: { probability: number }): number => (Number.isNaN(probability) ? -1 : probability);
  return {
    method: posterior.method,
    converged: posterior.converged,
    sweeps: posterior.sweeps,
    solve_ms: solveMs,
    error_bound: posterior.error_bound ?? undefined,
    verdict: posterior.verdict.sentence,
    finding: posterior.verdict.finding,
    contamination: posterior.contamination,
    alarms: posterior.verdict.alarms.map(({ sensor, since, until, is_ongoing: ongoing }) => ({
      node: source.sensors[sensor].node,
      since_s: timeOf(source, since),
      until_s: timeOf(source, until),
      ongoing,
    })),
    to_settle: review.to_settle ?? undefined,
    // JSON writes NaN, which stands for a node that no sensor can see, as null.
    nodes: nodes.toSorted((first, second) => rank(second) - rank(first)),
    groups: posterior.groups.map((group) => ({
      nodes: ids(group.nodes),
      probability: group.probability,
      if_spill: group.if_spill,
    })),
    credible_set: posterior.method === "dilution" ? ids(posterior.credible_set) : undefined,
    sampling: outlook && {
      time_s: timeOf(source, outlook.step),
      after_pending: outlook.after_pending ?? undefined,
      samples: outlook.samples.map(named),
      ranking: outlook.ranking.map(named),
      contaminated: source.nodes
        .map(({ id }, at) => ({ id, probability: outlook.contaminated[at] }))
        .filter((node) => node.probability > 0),
    },
    explanations: review.explanations.map(({ sentence, cost, sources }) => ({
      sentence,
      cost,
      sources: sources.map(({ nodes: twins, steps }) => ({ nodes: ids(twins), steps })),
    })),
  };
}

function samplingText(source: Case, { step, samples }: Outlook): string {
  const heading = `Where to sample at ${describeTime(timeOf(source, step), JSON.stringify(source))}`;
  if (samples.length === 0) return `${heading}: no sample then would narrow the answer.`;
  const rows = samples.map(({ node, positive, bits, suspects }, crew) => [
    String(crew + 1),
    source.nodes[node].id,
    positive.toFixed(2),
    bits.toFixed(2),
    `about ${Math.round(suspects)}`,
  ]);
  return `${heading}:\n${table([["Crew", "Node", "P(positive)", "Bits", "Suspects left"], ...rows])}`;
}

function asText(source: Case, { posterior, review, outlook, onset, spread }: Located, summary: string[]): string {
  const { groups, ranking, verdict } = posterior;
  const assumesSpill = verdict.finding === "unconfirmed";
  const isAlarm = assumesSpill || verdict.finding === "sources" || verdict.finding === "unclear";
  const probabilities = assumesSpill ? posterior.if_spill : posterior.probabilities;
  const rows = ranking.slice(0, LISTED_GROUPS).map((group, at) => {
    const { nodes, [assumesSpill ? "if_spill" : "probability"]: probability } = groups[group];
    const names = nodes.slice(0, 8).map((node) => source.nodes[node].id);
    const more = nodes.length > names.length ? ` and ${nodes.length - names.length} more` : "";
    const each = nodes.length > 1 ? probabilities[nodes[0]].toFixed(3) : "";
    return [String(at + 1), probability.toFixed(3), each, names.join(", ") + more];
  });
  const { lambda, gamma, eta } = source.fields;
  const state = `${posterior.converged ? "converged" : "NOT converged"} after ${posterior.sweeps} sweeps`;
  const lookBack = posterior.look_back === null ? "" : `, looking back ${posterior.look_back} steps`;
  const unseen = probabilities.filter(Number.isNaN).length;
  const notes = [
    groups.length > rows.length && `${groups.length - rows.length} less probable groups are left out: --json has all.`,
    posterior.credible_set.length > 0 &&
      `${posterior.contamination < 0.95 ? "If there was a spill, the " : ""}95% set: ${posterior.credible_set.map((node) => source.nodes[node].id).join(", ")}.`,
    unseen > 0 && `No sensor can see ${unseen} of the ${source.nodes.length} nodes.`,
    posterior.method === "dilution" && source.solver?.still_running && "The spill is taken to be still running.",
    review.explanations[0] && `Leading explanation: ${review.explanations[0].sentence}`,
    posterior.error_bound && `No probability is off by more than ${posterior.error_bound.toPrecision(1)}.`,
    review.aside,
    review.check,
    `Method: ${posterior.method}${posterior.sweeps ? `, ${state}` : ""}${lookBack}. λ = ${lambda}, γ = ${gamma}, η = ${eta}.`,
  ];
  const paragraphs = [
    summary.map(printable).join("\n"),
    [verdict.sentence, review.to_settle, isAlarm && onset?.sentence]
      .flatMap((line) => (line ? printable(line) : []))
      .join("\n"),
    table([["Rank", assumesSpill ? "If real" : "Probability", "Each", "Nodes"], ...rows]),
    spread && spreadText(source, spread),
    outlook && samplingText(source, outlook),
    notes.flatMap((note) => (note ? printable(note) : [])).join("\n"),
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}
