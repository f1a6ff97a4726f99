// How the page says a readings file was read, and the form in which the user says otherwise.

import { readFileSync } from "node:fs";
import axe from "axe-core";
import { fixture, readText } from "../support.js";
import { expect, test } from "./app.js";

const village = readText(fixture("village.inp"));
const records = ({ sensors }) => Object.fromEntries(sensors.map(({ node, readings }) => [node, readings]));
const question = (app) => app.page.locator(".readings-form p[role=alert]");
const summary = (app) => app.page.locator(".summary").first();
const choose = (app, label, option) => app.page.getByLabel(label, { exact: true }).selectOption({ label: option });
const pressIn = (app, group, name) =>
  app.page.getByRole("group", { name: group, exact: true }).getByRole("button", { name, exact: true }).click();

/** A file with a row for each site at every ten minutes. */
function log(header, valuesBySite) {
  const rows = Object.entries(valuesBySite).flatMap(([site, values]) =>
    values.map((value, step) => `${site},${600 * step},${value}`),
  );
  return ["log.csv", [header, ...rows].join("\n")];
}

async function openVillage(app, ...files) {
  await app.open();
  await app.load(["village.inp", village], ...files);
}

test("the page says which columns it read, and another can be chosen", async ({ app }) => {
  await openVillage(app, log("node,time_s,value,retest", { Church: ["0,0", "1,0", "1,1"] }));
  await expect(summary(app)).toContainText(
    'Node from "node", time from "time_s", value from "value". Not used: "retest".',
  );
  await app.expectCase(records, { Church: "011" });
  await app.press("Change how it is read");
  await choose(app, "Role of retest", "Value");
  await app.expectCase(records, { Church: "001" });
  await choose(app, "Times are", "Minutes");
  await app.expectCase((source) => source.step_s, 36_000);
  await app.press("Done");
  await expect(summary(app)).toContainText(/value from "retest". Not used: "value".*in minutes/);
});

test("a doubtful quantity and unit of time are each asked about", async ({ app }) => {
  const rows = [0, 1, 2, 3].flatMap((hour) => [`Church,${hour},turbid,1`, `Church,${hour},dye,${+(hour > 1)}`]);
  await openVillage(app, ["lab.csv", ["site,time,parameter,value", ...rows].join("\n")]);
  await expect(question(app)).toContainText("Which shows the contamination?");
  await choose(app, "Quantity", "dye");
  await expect(question(app)).toContainText("What is the unit of time?");
  await app.expectCase(records, {});
  await app.press("Read it as shown");
  await app.expectCase((source) => [records(source), source.step_s], [{ Church: "0011" }, 3600]);
});

test("sites are matched by typing or on the map, and the next export asks nothing", async ({ app, newApp }) => {
  const header = "site,time_s,value";
  await openVillage(app, log(header, { Vestry: [0, 0, 0.7], Smithy: [0, 0.4, 0], Depot: [0.9, 0, 0] }));
  await expect(question(app)).toContainText("Match each such site");
  await app.type("Node of Vestry", "Chapel");
  await expect(app.page.locator(".fault")).toHaveText('There is no node "Chapel".');
  await app.type("Node of Vestry", "Church");
  await app.settled();
  await pressIn(app, "Smithy", "On the map");
  await app.page.mouse.click(...(await app.node("Forge")));
  await expect(app.page.getByLabel("Node of Smithy")).toHaveValue("Forge");
  await pressIn(app, "Depot", "Leave out");
  await expect(question(app)).toContainText("threshold");
  await app.type("Positive above", "0.1");
  await app.expectCase(records, { Church: "001", Forge: "010" });
  await expect(summary(app)).toContainText(/"Depot", as you chose. That drops 1 positive reading/);
  await app.page.evaluate(axe.source);
  expect(await app.page.evaluate(async () => (await window.axe.run(".panel")).violations)).toEqual([]);

  const colleague = await (await newApp()).open(app.page.url());
  await colleague.load(log(header, { Depot: [0, 0, 0, 0], Smithy: [0, 0, 0.2, 0.3], Vestry: [0, 0, 0.05, 0.5] }));
  await colleague.expectCase(records, { Church: "0001", Forge: "0011" });
  await expect(summary(colleague)).toContainText("were used again");
  await expect(colleague.page.locator(".readings-form")).toHaveCount(0);
});

test("a drop from the usual level is set by dragging and by keys, and can be taken back", async ({ app }) => {
  const chlorine = log("node,time_s,chlorine", { Church: [0.8, 0.8, 0.8, 0.8, 0.7, 0.4, 0.4, 0.8, 0.8, 0.8] });
  await openVillage(app, chlorine);
  await app.press("Each sensor's own");
  await expect(app.button("A drop")).toHaveAttribute("aria-pressed", "true");
  await app.settled();
  const line = app.page.getByRole("slider", { name: "Threshold on the plot of Church" });
  await line.scrollIntoViewIfNeeded();
  const [from, [, usual]] = [await app.centreOf(".threshold"), await app.centreOf(".plot .usual")];
  // The line starts at half of the greatest drop, so this takes it to about 0.05.
  await app.drag(from, [from[0], usual + (from[1] - usual) / 4]);
  await app.expectCase(records, { Church: "0000111000" });
  await app.type("Positive beyond a change of", "0.08");
  await app.expectCase((source) => source.detection_limit, 0.08);
  for (let press = 0; press < 3; press++) await line.press("ArrowDown");
  await app.expectCase((source) => [source.detection_limit, records(source)], [0.11, { Church: "0000011000" }]);

  await app.load(chlorine);
  await app.press("Change how it is read");
  await expect(app.page.getByLabel("Positive beyond a change of").last()).toHaveValue("0.11");
  await app.press("None");
  await app.expectCase(records, { Church: "1111111111" });
});

test("a dropped workbook is read, and one with two sheets of readings asks which @offline", async ({ app }) => {
  await openVillage(app);
  await app.page.evaluate(
    (bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "two-sheets.xlsx"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [...readFileSync(fixture("two-sheets.xlsx"))],
  );
  await expect(question(app)).toContainText("More than one sheet");
  await choose(app, "Sheet", "South");
  await app.expectCase(records, { Forge: "001" });
  await choose(app, "Sheet", "North");
  await app.expectCase(records, { School: "011" });
  await expect(summary(app)).toContainText('From the sheet "North".');
});

test("times are shown and typed by the readings' clock, until the network is a drawn copy", async ({ app }) => {
  const times = ["02-28 23:00", "02-28 23:30", "03-01 00:00", "03-01 00:30", "03-01 01:00"];
  const rows = times.map((time, at) => `Church,2025-${time},${+(at > 2)}`);
  await app.open();
  await app.load(
    ["evening.inp", village.replace("Duration 6:00", "Duration 6:00\nStart ClockTime 10 pm")],
    ["log.csv", ["node,time,value", ...rows].join("\n")],
  );
  await app.press("Use 2025-02-28");
  await app.expectCase(records, { Church: "00011" });
  await app.press("Done");
  const ticks = app.page.locator(".strip .tick");
  await expect(ticks.filter({ hasText: "1 Mar 00:00" })).toHaveCount(1);
  await expect(app.page.getByLabel("Flows at")).toHaveValue("28 Feb 22:00");
  await app.type("Flows at", "1 Mar 00:15");
  await app.expectCase((source) => source.epanet.at_s, 8100);
  await app.press("Samples");
  await expect(app.page.getByLabel("Sample at")).toHaveValue("1 Mar 01:00");
  await app.type("Sample at", "02:00");
  await expect(app.page.getByLabel("Sample at")).toHaveValue("1 Mar 02:00");
  await expect(app.page).toHaveURL(/at=6/);

  await app.press("Draw", "Add node", "Make a drawn copy");
  await app.expectCase((source) => [source.nodes.length, source.calendar], [8, undefined]);
});

test("the clock that is shown follows a change to summer time", async ({ app }) => {
  const times = ["00:30+01:00", "01:00+01:00", "01:30+01:00", "03:00+02:00", "03:30+02:00"];
  const rows = times.map((time, at) => `Church,2025-03-30T${time},${+(at > 2)}`);
  await openVillage(app, ["log.csv", ["node,time,value", ...rows].join("\n")]);
  await app.type("The model starts", "2025-03-30");
  await app.expectCase(records, { Church: "00011" });
  await expect(app.page.locator(".preview td:nth-child(4)")).toHaveText(
    times.map((time) => `30 Mar ${time.slice(0, 5)}`),
  );
});
