// A place on the page for a part of a mystery. This much is all that the first load holds of the game.

import type { JSX } from "preact";
import { mystery } from "../state/view/view.js";
import { useLazy } from "../views/common/useLazy.js";

export function MysteryPart({ name }: { name: "Card" | "Evidence" }): JSX.Element | null {
  const Part = useLazy(() => import("./index.js"), mystery.value !== null)?.[name];
  return mystery.value && Part ? <Part /> : null;
}
