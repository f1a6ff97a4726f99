// What a player has done. It is kept for the tab and never in the address, so that a reload goes on with the game
// while a copied address starts it afresh.

import { embed } from "../state/view/view.js";

export interface Sample {
  node: string;
  step: number;
  isPositive: boolean;
}

export interface Moves {
  samples: Sample[];
  /** The node that was named, which ends the game. */
  guess?: string;
}

/** A link may hold a whole network. It then ends in that network's checksum. */
function keyOf(link: string): string {
  return `headwater.mystery.${link.length > 80 ? link.slice(0, 40) + link.slice(-40) : link}`;
}

export function saveMoves(link: string, moves: Moves): void {
  try {
    if (!embed.peek()) sessionStorage.setItem(keyOf(link), JSON.stringify(moves));
  } catch {
    // Where storage is blocked, the game lasts until a reload.
  }
}

/** No moves, unless those that were kept are whole and fit the puzzle. */
export function savedMoves(link: string, ids: string[], steps: number): Moves {
  if (embed.peek()) return { samples: [] };
  try {
    const { samples, guess }: Moves = JSON.parse(sessionStorage.getItem(keyOf(link)) ?? "");
    const fits = ({ node, step }: Sample): boolean =>
      ids.includes(node) && Number.isInteger(step) && step >= 0 && step < steps;
    if (samples.every(fits) && (guess === undefined || ids.includes(guess))) return { samples, guess };
  } catch {
    // Nothing was kept, or nothing that can be read.
  }
  return { samples: [] };
}
