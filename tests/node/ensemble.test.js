// The dilution method when the network is not its model. EPANET simulates each spill in the network as it really is.

import assert from "node:assert/strict";
import { test } from "node:test";
import { directFlows, locate, readNetwork, simulate, startSession } from "../../lib/api.js";
import { withoutConcentrations } from "../support.js";

/** A and B draw from opposite ends of a main, so the pipe between them flows towards whichever draws more. */
const seesaw = (atA, atB) => `[JUNCTIONS]
P 0 0\nQ 0 0\nA 0 ${atA}\nM 0 0\nB 0 ${atB}\nS 0 1
[RESERVOIRS]\nR 60
[PIPES]
1 R P 400 200 120\n2 P A 400 200 120\n3 R Q 400 200 120\n4 Q B 400 200 120
5 A M 30 100 120\n6 M B 30 100 120\n7 B S 100 80 120
[TIMES]\nDuration 8:00\nPattern Timestep 8:00
[OPTIONS]\nUnits LPS\n[END]\n`;

async function watched(text) {
  const sensors = [{ node: "S", readings: "" }];
  return (await directFlows({ ...readNetwork(text, "").case, step_s: 300, sensors })).case;
}

/** In the model the water goes from B to A, so none of A's reaches the sensor. Really it goes the other way. */
async function spillAtA() {
  const real = await simulate(await watched(seesaw(8, 12)), {
    spills: [{ node: "A", start: 20, length: 12 }],
    steps: 60,
    sensing: { detection_limit: 0.1, error_rate: 0, seed: 1 },
    epanet: { strength: 100, decay: 0, frozen: false },
  });
  return { ...(await watched(seesaw(11.2, 10))), sensors: withoutConcentrations(real).sensors };
}

const at = (source, id) => source.nodes.findIndex((node) => node.id === id);

test("a source that the model's own flows hide is a suspect, unless the model is trusted fully", async () => {
  const source = await spillAtA();
  assert.ok((await locate(source)).posterior.probabilities[at(source, "A")] > 0.02);
  const trusting = await locate({ ...source, solver: { trust: "exact" } });
  assert.ok(Number.isNaN(trusting.posterior.probabilities[at(source, "A")]));
});

test("the model's own answer comes first, marked as provisional, and the settled one is not", async () => {
  const source = await spillAtA();
  const session = await startSession(source);
  while (!session.posterior().is_provisional) assert.ok(!session.advance(0));
  const first = session.posterior();
  assert.ok(first.probabilities[at(source, "B")] > 0.1 && Number.isNaN(first.probabilities[at(source, "A")]));
  while (!session.advance(100));
  assert.equal(session.posterior().is_provisional, false);
  session.free();
});

test("a seed gives the same answer every time, and another seed other copies", async () => {
  const source = await spillAtA();
  const raw = async (seed) => (await locate({ ...source, solver: { seed } })).posterior.raw;
  assert.deepEqual(await raw(5), await raw(5));
  assert.notDeepEqual(await raw(5), await raw(6));
});

test("a helper's members give the very same answer, without the solver's searching them", async () => {
  const source = await spillAtA();
  const slices = (session) => {
    let count = 1;
    while (!session.advance(0)) count++;
    return count;
  };
  const [alone, helped, helper] = [await startSession(source), await startSession(source), await startSession(source)];
  for (let turn = 0, work; (work = helper.help(turn)); turn++) helped.acceptHelp(work);
  assert.ok(slices(helped) < slices(alone) / 2);
  assert.deepEqual(helped.posterior(), alone.posterior());
  assert.deepEqual(helped.review(), alone.review());
  for (const session of [alone, helped, helper]) session.free();
});

test("work on another case is refused", async () => {
  const source = await spillAtA();
  const [session, stranger] = [await startSession(source), await startSession({ ...source, solver: { seed: 9 } })];
  for (const work of [stranger.help(0), new Uint8Array([1, 2, 3])]) {
    assert.throws(() => session.acceptHelp(work), /not a helper's work on this case/);
  }
  for (const each of [session, stranger]) each.free();
});
