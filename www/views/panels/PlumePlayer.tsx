// Plays a timeline on the map.

import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Timeline } from "../../engine/types.js";
import { mapStep, playhead } from "../../state/view/view.js";
import { Player } from "../common/Player.js";
import { Button } from "../common/controls.js";
import { clamp, stepLabel } from "../common/format.js";

type Seek = (column: number | null) => void;

/** The column that the map shows, or null while it shows the sources, and a way to set it. */
export function usePlayhead(timeline: Timeline | null | undefined): [number | null, Seek] {
  const { first_step: first = 0, steps_per_column: stride = 1, columns = 0 } = timeline ?? {};
  const step = mapStep.value;
  const column = step !== null && columns > 0 ? clamp(Math.floor((step - first) / stride), 0, columns - 1) : null;
  const seek: Seek = (wanted) => (mapStep.value = wanted === null ? null : first + wanted * stride);
  useEffect(() => () => void (mapStep.value = null), []);
  useEffect(() => {
    playhead.value = timeline && column !== null ? { timeline, column } : null;
    return () => void (playhead.value = null);
  }, [timeline, column]);
  return [column, seek];
}

export function PlumePlayer({
  timeline,
  column,
  seek,
}: {
  timeline: Timeline;
  column: number | null;
  seek: Seek;
}): JSX.Element {
  const caption = column === null ? "" : stepLabel(timeline.first_step + column * timeline.steps_per_column);
  return (
    <div class="row">
      <Player label="Time on the map" frames={timeline.columns} frame={column} caption={caption} onSeek={seek} />
      <Button
        label="Show the sources again"
        icon={X}
        iconOnly="always"
        disabled={column === null}
        onClick={() => seek(null)}
      />
    </div>
  );
}
