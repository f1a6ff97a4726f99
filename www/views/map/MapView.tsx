// The map: its layers, its tools, and the box in which a delay is typed.

import { Maximize, MousePointer2, Pencil, Plus, Radar, Workflow, ZoomIn, ZoomOut } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { epanet, nodes, pipes, work } from "../../state/document/document.js";
import { layOut, redraw } from "../../state/document/drawing.js";
import { setDelay } from "../../state/document/edits.js";
import { type Tool, fitMap, picksPipes, selectedPipe, selection, shows, tool } from "../../state/view/view.js";
import { Button, Choice, NumberBox } from "../common/controls.js";
import { useLazy } from "../common/useLazy.js";
import { useSize } from "../common/useSize.js";
import { Key } from "./layers/Key.js";
import { Marks, Plume, Twins } from "./layers/Marks.js";
import { Network } from "./layers/Network.js";
import { NetworkCanvas, useInks } from "./layers/NetworkCanvas.js";
import { addNodeAnywhere, chooseTool, focusesDelay, keyDirection } from "./input/actions.js";
import { KEY_HEIGHT, keyWidth, type Scene, delayPoint, pathOf } from "./scene.js";
import { claimsPress, useGestures } from "./input/useGestures.js";
import { useZoom } from "./input/useZoom.js";

/** With more nodes than this in view, the network is drawn on a canvas. */
const MOST_SVG_NODES = 400;
const TOOLS = [
  { value: "move", label: "Select", icon: MousePointer2, hint: "Select and move nodes" },
  { value: "draw", label: "Draw", icon: Pencil, hint: "Add nodes and pipes" },
  { value: "sensor", label: "Sensor", icon: Radar, hint: "Add and remove sensors" },
] as const;

/** As last drawn, for the export. */
export let shownScene: Scene | undefined;

interface Props {
  /** Takes the place of the button that fits the network. */
  framing?: ComponentChildren;
  /** What lies under the map, or over it. */
  children: ComponentChildren;
}

export function MapView({ framing, children }: Props): JSX.Element {
  const [box, size] = useSize();
  const { scene, zoomBy, panBy } = useZoom(box, size, claimsPress);
  const { handlers, band } = useGestures(scene);
  const inks = useInks();
  const isSensing = tool.value === "sensor";
  const hints = useLazy(() => import("../sensors/hints.js"), isSensing);
  useEffect(() => (isSensing ? hints?.showHints() : undefined), [hints, isSensing]);
  const usesCanvas = scene.visible.length > MOST_SVG_NODES;
  shownScene = scene;
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = keyDirection(event);
    if (!direction) return;
    event.preventDefault();
    panBy([-40 * direction[0], -40 * direction[1]]);
  };
  return (
    <section class="map card" aria-label="Network">
      <div class="map-area" data-map>
        <div class="map-bar">
          <div class="map-tools">
            {shows("drawing") && (
              <Choice<Tool> label="Tool" value={tool.value} options={[...TOOLS]} onChange={chooseTool} />
            )}
            {tool.value === "draw" && (
              <div class="choice">
                <Button label="Add node" icon={Plus} iconOnly="narrow" onClick={() => addNodeAnywhere(scene)} />
                <Button
                  label="Lay out"
                  icon={Workflow}
                  iconOnly="narrow"
                  hint="Lay out automatically"
                  disabled={nodes.value.length < 2}
                  onClick={layOut}
                />
              </div>
            )}
          </div>
          {framing}
          <div class="map-zoom choice">
            <Button label="Zoom in" icon={ZoomIn} iconOnly="always" onClick={() => zoomBy(1.6)} />
            <Button label="Zoom out" icon={ZoomOut} iconOnly="always" onClick={() => zoomBy(1 / 1.6)} />
            {!framing && <Button label="Fit to view" icon={Maximize} iconOnly="always" onClick={() => fitMap()} />}
          </div>
        </div>
        <div
          ref={box}
          class={`layers tool-${tool.value}`}
          tabIndex={0}
          role="group"
          aria-label="Map. Arrow keys pan."
          onKeyDown={onKeyDown}
          {...handlers}
        >
          <div class="sheet">
            <svg {...size} aria-hidden="true">
              <Twins scene={scene} />
              <Plume scene={scene} />
            </svg>
            {usesCanvas && <NetworkCanvas scene={scene} inks={inks} />}
            <svg {...size}>
              {band && <path class="band" d={pathOf(band)} />}
              {!usesCanvas && <Network scene={scene} />}
              <Marks scene={scene} />
            </svg>
          </div>
          <svg class="key" width={keyWidth(size)} height={KEY_HEIGHT}>
            <Key scene={scene} top={0} />
          </svg>
          {nodes.value.length === 0 && work.value && (
            <p class="empty">{tool.value === "draw" ? "Click anywhere to add a node." : "Choose Draw to add nodes."}</p>
          )}
        </div>
        {selectedPipe.value !== undefined && shows("drawing") && picksPipes.value && (
          <DelayBox key={selectedPipe.value} scene={scene} pipe={selectedPipe.value} />
        )}
      </div>
      {children}
    </section>
  );
}

function DelayBox({ scene, pipe }: { scene: Scene; pipe: number }): JSX.Element | null {
  const input = useRef<HTMLInputElement>(null);
  const line = scene.lines.find((other) => other.pipe === pipe);
  useLayoutEffect(() => {
    if (!focusesDelay.peek() || epanet.peek()) return;
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);
  if (!line) return null;
  const [left, top] = delayPoint(line);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    // Leaving the box passes on a deferred number, which Escape must drop.
    if (event.key === "Escape" && input.current) input.current.valueAsNumber = pipes.peek()[pipe].delay;
    input.current?.blur();
    document.querySelector<SVGElement>(`[data-pipe="${pipe}"]`)?.focus();
    selection.value = {};
  };
  return (
    <div class="delay-box" style={{ left: `${left}px`, top: `${top}px` }} onKeyDown={onKeyDown}>
      <NumberBox
        label="Delay in steps"
        inputRef={input}
        isDeferred={epanet.value !== undefined}
        value={pipes.value[pipe].delay}
        min={0}
        max={1_000_000}
        onChange={(delay) => redraw(setDelay(pipe, delay), { gesture: `delay ${pipe}` })}
      />
    </div>
  );
}
