// Saves a figure as it is on the page, as an SVG that stands alone or a sharp PNG.

import { download } from "../../state/storage/sharing.js";

export type Format = "svg" | "png";

const PNG_SCALE = 3;
const SHAPE_STYLES = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-opacity",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
];
const TEXT_STYLES = ["font-size", "font-weight", "font-style", "text-anchor", "paint-order"];
/** Values that need no attribute. */
const DEFAULTS = /^(none|normal|1|400|butt|miter|start)$/;

/** A copy whose looks are in attributes, which every SVG editor reads, and which has nothing interactive. */
function standalone(figure: SVGSVGElement): string {
  const copy = figure.cloneNode(true) as SVGSVGElement;
  const originals = figure.querySelectorAll("*");
  for (const element of copy.querySelectorAll(".screen-only")) element.setAttribute("display", "none");
  copy.querySelectorAll("*").forEach((element, at) => {
    const style = getComputedStyle(originals[at]);
    const names = { g: [], text: [...SHAPE_STYLES, ...TEXT_STYLES] }[element.localName] ?? SHAPE_STYLES;
    for (const name of names) {
      const value = style.getPropertyValue(name).replaceAll("px", "");
      if (name === "fill" || !DEFAULTS.test(value)) element.setAttribute(name, value);
    }
  });
  for (const element of [copy, ...copy.querySelectorAll("*")]) {
    if (element.getAttribute("display") === "none") element.remove();
    for (const name of element.getAttributeNames()) {
      if (/^(class|style|tabindex|role|aria-|data-)/.test(name)) element.removeAttribute(name);
    }
  }
  const background = document.createElementNS(copy.namespaceURI, "rect");
  const fill = getComputedStyle(document.documentElement).getPropertyValue("--surface");
  for (const [name, value] of Object.entries({ width: "100%", height: "100%", fill }))
    background.setAttribute(name, value);
  copy.prepend(background);
  copy.setAttribute("viewBox", `0 0 ${figure.width.baseVal.value} ${figure.height.baseVal.value}`);
  copy.setAttribute("font-family", getComputedStyle(figure).fontFamily);
  // XML cannot hold these characters even when escaped, and a name might have one.
  return new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
}

export async function exportFigure(figure: SVGSVGElement, name: string, format: Format): Promise<void> {
  const [width, height] = [figure.width, figure.height].map((length) => Math.round(PNG_SCALE * length.baseVal.value));
  const svg = new Blob([standalone(figure)], { type: "image/svg+xml" });
  if (format === "svg") return download(`-${name}.svg`, svg);
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => png && download(`-${name}.png`, png));
}
