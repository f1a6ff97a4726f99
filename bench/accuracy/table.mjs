// Prints figures as the rows of a Markdown table.

export function row(name, ...cells) {
  console.log(`| ${name.padEnd(28)} | ${cells.map((cell) => String(cell).padEnd(19)).join(" | ")} |`);
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function percent(share) {
  return `${Math.round(100 * share)}%`;
}
