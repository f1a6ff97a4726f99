import { Pause, Play } from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "./controls.js";
import { clamp } from "./format.js";

const WHOLE_MS = 9000;
const SLOWEST_FRAME_MS = 600;

interface Props {
  label: string;
  frames: number;
  /** Null before the first move. */
  frame: number | null;
  caption: string;
  onSeek(frame: number): void;
}

/** Steps through the frames. Nothing moves until it is pressed. */
export function PlayButton({ frames, frame, onSeek }: Omit<Props, "label" | "caption">): JSX.Element {
  const [isPlaying, setPlaying] = useState(false);
  const latest = useRef({ frame, onSeek });
  latest.current = { frame, onSeek };
  useEffect(() => {
    if (!isPlaying) return undefined;
    // With reduced motion, the same span is shown in a few slow jumps.
    const fastestMs = matchMedia("(prefers-reduced-motion: reduce)").matches ? SLOWEST_FRAME_MS : 40;
    const intervalMs = clamp(WHOLE_MS / frames, fastestMs, SLOWEST_FRAME_MS);
    const stride = Math.max(1, Math.round((frames * intervalMs) / WHOLE_MS));
    const timer = setInterval(() => {
      const next = (latest.current.frame ?? frames) + stride;
      if (latest.current.frame !== null) latest.current.onSeek(Math.min(next, frames - 1));
      if (next >= frames - 1) setPlaying(false);
    }, intervalMs);
    return () => clearInterval(timer);
  }, [isPlaying, frames]);
  const toggle = (): void => {
    if (!isPlaying && (frame === null || frame >= frames - 1)) onSeek(0);
    setPlaying(!isPlaying);
  };
  return <Button label={isPlaying ? "Pause" : "Play"} icon={isPlaying ? Pause : Play} onClick={toggle} />;
}

/** A scrubber with a play button. */
export function Player({ label, frames, frame, caption, onSeek }: Props): JSX.Element {
  return (
    <div class="player">
      <PlayButton {...{ frames, frame, onSeek }} />
      <input
        type="range"
        aria-label={label}
        aria-valuetext={caption}
        min={0}
        max={frames - 1}
        value={frame ?? 0}
        onInput={(event) => onSeek(event.currentTarget.valueAsNumber)}
      />
      <span class="caption">{caption}</span>
    </div>
  );
}
