import { render } from "preact";
import { type Format, exportFigure } from "../common/exporting.js";
import { shownScene } from "./MapView.js";
import { Key } from "./layers/Key.js";
import { Marks, Plume, Twins } from "./layers/Marks.js";
import { Network } from "./layers/Network.js";
import { KEY_HEIGHT } from "./scene.js";

/** Saves the map as it is framed, all in vectors however large the network. */
export function exportMap(format: Format): void {
  if (!shownScene) return;
  const holder = document.body.appendChild(Object.assign(document.createElement("div"), { className: "map offstage" }));
  render(
    <svg width={shownScene.width} height={shownScene.height}>
      <Twins scene={shownScene} />
      <Plume scene={shownScene} />
      <Network scene={shownScene} />
      <Marks scene={shownScene} />
      <Key scene={shownScene} top={shownScene.height - KEY_HEIGHT} />
    </svg>,
    holder,
  );
  void exportFigure(holder.firstChild as SVGSVGElement, "map", format);
  render(null, holder);
  holder.remove();
}
