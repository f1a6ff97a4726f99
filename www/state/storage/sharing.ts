// Links and files that take the case elsewhere.

import { linkOf } from "./address.js";
import { current } from "../document/document.js";
import { complain, describeFailure, inform } from "../view/notices.js";
import { type EmbedPart, mystery, viewParameters } from "../view/view.js";

/** Many mail and chat programs cut or refuse a link longer than this. */
export const LONGEST_SAFE_LINK = 2000;

/** A page opened as a file links to the hosted site, if the build was told where that is. */
export function siteAddress(): string {
  const hosted: string | undefined = import.meta.env.HEADWATER_SITE_URL;
  return location.protocol === "file:" && hosted ? hosted : location.href.split("#")[0];
}

/** A link to the case and the view, as a whole page or embedded with `parts`. */
export async function shareableLink(parts?: EmbedPart[]): Promise<string> {
  const view = new URLSearchParams(viewParameters.peek());
  view.delete("embed");
  // A lesson step needs its panel.
  if (parts && !parts.includes("panels") && !view.has("lesson")) view.delete("panel");
  if (parts) view.set("embed", parts.join("."));
  return `${siteAddress()}#${[await linkOf(current.peek()), String(view)].filter(Boolean).join("&")}`;
}

/** Returns whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

export async function copyLink(): Promise<void> {
  try {
    const link = await shareableLink();
    if (!(await copy(link))) return complain("The browser did not allow copying. The address bar holds the same link.");
    if (link.length <= LONGEST_SAFE_LINK) return inform("Link copied.");
    const warning = `Link copied, but at ${link.length.toLocaleString("en")} characters it is too long for most mail and chat.`;
    inform(warning, { label: "Save as a file", run: mystery.peek() ? () => saveLink(link) : saveCase });
  } catch (error) {
    complain(describeFailure(error), { label: "Save as a file", run: saveCase });
  }
}

/** Saves under the case's title, with `ending` after it. */
export function download(ending: string, content: Blob, title = current.peek().title): void {
  const stem = (title ?? "")
    .replace(/\.inp$/i, "")
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
  const anchor = Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(content),
    download: (stem.toLowerCase().slice(0, 60) || "headwater") + ending,
  });
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** A page that leads to a mystery's link. A case file would hold its answer in plain text. */
export function saveLink(link: string): void {
  const anchor = Object.assign(document.createElement("a"), { href: link, textContent: "Open the mystery" });
  const page = `<!doctype html><meta charset="utf-8"><title>A Headwater mystery</title>${anchor.outerHTML}\n`;
  download(".html", new Blob([page], { type: "text/html" }), "Mystery");
}

export function saveCase(): void {
  const source = current.peek();
  // Small cases are laid out for reading and editing by hand.
  download(
    ".json",
    new Blob([JSON.stringify(source, null, source.epanet ? 0 : 2), "\n"], { type: "application/json" }),
  );
}
