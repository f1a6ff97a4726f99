// How often the dilution method finds the source, by the drill that anyone can run on a network of their own.

import { drill, isInputError } from "../../lib/api.js";
import { mean, percent, row } from "./table.mjs";

export async function measureDrills(networks, { spills, seed, trust }) {
  row(`Drills, trust ${trust}`, "Noticed", "In the 95% set", "Median rank", "Mean rank", "Median set size");
  const noticed = [];
  for (const { outline, sensors } of networks) {
    try {
      const report = await drill({ ...outline, solver: { trust } }, { sensors, spills, seed });
      const own = report.trials.filter((trial) => trial.noticed);
      noticed.push(...own);
      const figures = own.length > 0 && [
        `${percent(report.covered)} (${report.covered_interval.map(percent).join("–")})`,
        report.median_rank,
        report.rank.toFixed(1),
        report.median_set_size,
      ];
      row(outline.title, `${own.length} of ${spills}`, ...(figures || []));
    } catch (error) {
      if (!isInputError(error)) throw error;
      row(outline.title, error.message.split("\n")[0]);
    }
  }
  if (noticed.length > 0) row("All", noticed.length, percent(mean(noticed.map((trial) => +trial.covered))));
}
