// Links and case files made with format 1 open whole. Never edit these fixtures: add to them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { locate, openCase, openLink } from "../../lib/api.js";
import { fixture, readText } from "../support.js";

for (const { name, link, verdict } of JSON.parse(readText(fixture("v1/links.json")))) {
  test(`${name}: the file and the link hold all that was saved`, async () => {
    const text = readText(fixture(`v1/${name}.json`));
    for (const opened of [await openCase(text), await openLink(link)]) {
      assert.deepEqual(opened.case, JSON.parse(text));
      // The dilution model may improve, so its verdict is not pinned.
      const { label, finding } = (await locate(opened.case)).posterior.verdict;
      assert.ok(verdict ? label === verdict : ["sources", "unclear"].includes(finding), label);
    }
  });
}
