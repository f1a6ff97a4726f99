// Light or dark: as the system has it, until the user chooses.

import { computed, effect, signal } from "@preact/signals";

export type Theme = "light" | "dark";

const KEY = "headwater.theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = signal<Theme>(system.matches ? "dark" : "light");
const chosen = signal<Theme | undefined>(undefined);

export const theme = computed(() => chosen.value ?? systemTheme.value);

export function toggleTheme(): void {
  chosen.value = theme.value === "dark" ? "light" : "dark";
  try {
    localStorage.setItem(KEY, chosen.value);
  } catch {
    // Without storage the choice lasts for this visit.
  }
}

export function startTheme(): void {
  system.addEventListener("change", () => (systemTheme.value = system.matches ? "dark" : "light"));
  try {
    chosen.value = (["light", "dark"] as const).find((name) => name === localStorage.getItem(KEY));
  } catch {
    // Without storage there is no earlier choice.
  }
  effect(() => void (document.documentElement.dataset.theme = theme.value));
}
