// The end of a game: the truth, beside what the engine made of the same evidence.

import { ArrowRight, RotateCw } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Posterior, Timeline } from "../engine/types.js";
import { chanceOf, isCurrent, isSettled, lastReview, posterior, refusal, review } from "../state/answer/answer.js";
import { method, nodes } from "../state/document/document.js";
import { show } from "../state/storage/opening.js";
import { colourOf } from "../views/common/colour.js";
import { Button } from "../views/common/controls.js";
import { percent } from "../views/common/format.js";
import { PlumePlayer, usePlayhead } from "../views/panels/PlumePlayer.js";
import { METHOD_NAMES } from "../views/side/MethodChoice.js";
import { tools } from "../worker/remotes.js";
import { type Game, playLevel, startAgain, wholeCase } from "./game.js";
import { LEVELS } from "./levels.js";
import { fairWord, listed, story } from "./words.js";

/** The engine's first few groups are listed, and then the truth's and the player's wherever they rank. */
const FIRST_FEW = 5;

function idsOf(group: { nodes: number[] }): string[] {
  return group.nodes.map((node) => nodes.value[node].id);
}

export function Result({ played }: { played: Game }): JSX.Element {
  const believed = isSettled.value ? posterior.value : null;
  const twins = believed?.groups.map(idsOf).find((ids) => ids.includes(played.source)) ?? [];
  const { level } = played.puzzle;
  const next = LEVELS[LEVELS.findIndex((other) => other.level === level) + 1];
  return (
    <>
      <p>
        {story(played)} {fairWord(played, twins)}
      </p>
      {!played.puzzle.case.dosing && <Replay played={played} />}
      <h3>What the engine believed</h3>
      {believed ? (
        <Belief played={played} believed={believed} />
      ) : (
        <p class="muted">{refusal.value?.value ?? "Solving…"}</p>
      )}
      <div class="row">
        {level && <Button label="Play another" icon={RotateCw} primary onClick={() => playLevel(level)} />}
        {next && (
          <Button
            label={level ? "Next level" : "Play another"}
            icon={ArrowRight}
            primary={!level}
            onClick={() => playLevel(next.level)}
          />
        )}
        <Button label="Start again" hint="The same puzzle, from the start" onClick={() => startAgain(played)} />
        <Button label="Explore" hint="Open this case with every panel" onClick={() => show(wholeCase(played))} />
      </div>
    </>
  );
}

function Belief({
  played: { source, guess = "", samples },
  believed,
}: {
  played: Game;
  believed: Posterior;
}): JSX.Element {
  const groups = believed.ranking.map((at) => ({
    ids: idsOf(believed.groups[at]),
    chance: chanceOf(believed.groups[at]),
  }));
  const unranked = [...new Set([source, guess])].filter((id) => !groups.some(({ ids }) => ids.includes(id)));
  const rows = [
    ...groups.filter(
      ({ ids, chance }, at) => (at < FIRST_FEW && chance >= 0.01) || ids.includes(source) || ids.includes(guess),
    ),
    ...unranked.map((id) => ({ ids: [id], chance: NaN })),
  ];
  const warnings = (isCurrent(lastReview.value) && review.value?.warnings) || [];
  return (
    <>
      <p class="muted small">
        Method: {METHOD_NAMES[method.value]}, from the same readings{samples.length > 0 && " and your samples"}.
        {!believed.converged && " It did not converge, so these are estimates."}
      </p>
      <ol class="beliefs">
        {rows.map(({ ids, chance }) => (
          <li key={ids[0]}>
            <span>
              <b>{listed(ids)}</b>
              {ids.length > 1 && <span class="muted"> together</span>}
              {ids.includes(source) && <span class="star"> ★ true</span>}
              {ids.includes(guess) && <span class="yours"> ● yours</span>}
            </span>
            <span class="bar">
              {chance > 0 && <span style={{ width: `${100 * chance}%`, background: colourOf(chance) }} />}
            </span>
            <span>{Number.isNaN(chance) ? "unseen" : percent(chance)}</span>
          </li>
        ))}
      </ol>
      {warnings.length > 0 && <p class="caution small">{warnings.join(" ")}</p>}
    </>
  );
}

/** Plays the true spill on the map. */
function Replay({ played }: { played: Game }): JSX.Element | null {
  const [timeline, setTimeline] = useState<Timeline | null>(null);
  const [column, seek] = usePlayhead(timeline);
  useEffect(() => {
    const source = played.puzzle.case;
    tools.call("spread", source, source.truth ?? []).then(
      (plume) => setTimeline(plume.timeline),
      () => setTimeline(null),
    );
  }, [played]);
  return (
    timeline && (
      <>
        <h3>How it spread</h3>
        <PlumePlayer {...{ timeline, column, seek }} />
      </>
    )
  );
}
