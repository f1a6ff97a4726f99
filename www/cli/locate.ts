// `headwater locate`: solves a case, and prints the answer as a table or as JSON.

import { type Located, locate } from "../api.js";
import type { Case } from "../engine/types.js";
import { loadCase } from "./load.js";
import { parseLocateOptions } from "./options.js";
import { printable, showProgress, table, warn } from "./terminal.js";

const LISTED_GROUPS = 15;

export async function locateCommand(args: string[]): Promise<void> {
  const options = parseLocateOptions(args);
  const { loaded, summary } = await loadCase(options);
  const located = await locate(loaded, showProgress).finally(() => showProgress("", 1));
  const { warnings, advice } = located.review;
  warn(advice ? [...warnings, advice] : warnings);
  console.log(options.json ? printable(JSON.stringify(asJson(loaded, located))) : asText(loaded, located, summary));
}

function asJson(source: Case, { posterior, review, solveMs }: Located): object {
  const ids = (nodes: number[]): string[] => nodes.map((node) => source.nodes[node].id);
  const nodes = source.nodes.map(({ id }, at) => ({
    id,
    probability: posterior.probabilities[at],
    raw: posterior.raw[at],
  }));
  const rank = ({ probability }: { probability: number }): number => (Number.isNaN(probability) ? -1 : probability);
  return {
    method: posterior.method,
    converged: posterior.converged,
    sweeps: posterior.sweeps,
    solve_ms: solveMs,
    verdict: posterior.verdict.sentence,
    // JSON writes NaN, which stands for a node that no sensor can see, as null.
    nodes: nodes.toSorted((first, second) => rank(second) - rank(first)),
    groups: posterior.groups.map((group) => ({ nodes: ids(group.nodes), probability: group.probability })),
    explanations: review.explanations.map(({ sentence, cost, sources }) => ({
      sentence,
      cost,
      sources: sources.map(({ nodes: twins, steps }) => ({ nodes: ids(twins), steps })),
    })),
  };
}

function asText(source: Case, { posterior, review }: Located, summary: string[]): string {
  const { groups, probabilities } = posterior;
  const rows = groups.slice(0, LISTED_GROUPS).map(({ nodes, probability }, at) => {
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
    unseen > 0 && `No sensor can see ${unseen} of the ${source.nodes.length} nodes.`,
    review.explanations[0] && `Cheapest explanation: ${review.explanations[0].sentence}`,
    `Method: ${posterior.method}${posterior.sweeps ? `, ${state}` : ""}${lookBack}. λ = ${lambda}, γ = ${gamma}, η = ${eta}.`,
  ];
  const paragraphs = [
    summary.map(printable).join("\n"),
    printable(posterior.verdict.sentence),
    table([["Rank", "Probability", "Each", "Nodes"], ...rows]),
    notes.flatMap((note) => (note ? printable(note) : [])).join("\n"),
  ];
  return paragraphs.filter(Boolean).join("\n\n");
}
