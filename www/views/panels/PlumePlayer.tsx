// Plays a timeline on the map.

import { X } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Timeline } from "../../engine/types.js";
import { playhead } from "../../state/view/view.js";
import { Player } from "../common/Player.js";
import { Button } from "../common/controls.js";
import { stepLabel } from "../common/format.js";

type Seek = (column: number | null) => void;

/** The column that the map shows, or null while it shows the sources, and a way to set it. */
export function usePlayhead(timeline: Timeline | null | undefined): [number | null, Seek] {
  const [wanted, seek] = useState<number | null>(null);
  const column = timeline && wanted !== null && timeline.columns > 0 ? Math.min(wanted, timeline.columns - 1) : null;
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
