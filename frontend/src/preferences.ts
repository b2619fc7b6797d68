/** What this browser remembers between visits. */

import { computed, type Signal, signal } from "@preact/signals";
import type { Refusal } from "./api/types";
import { en } from "./words/en";
import { ru } from "./words/ru";

function remembered<T>(name: string, usual: T, isValid: (value: unknown) => boolean): Signal<T> {
  const key = `peregon.${name}`;
  const preference = signal(usual);
  try {
    const stored = JSON.parse(localStorage.getItem(key) ?? "null");
    if (isValid(stored)) preference.value = stored;
  } catch {
    // Storage is switched off or spoilt, so the usual value stands.
  }
  preference.subscribe((value) => {
    try {
      localStorage.setItem(key, JSON.stringify(value));
    } catch {
      // The choice lasts until the page is closed.
    }
  });
  return preference;
}

const isBoolean = (value: unknown) => typeof value === "boolean";

export const language = remembered<"ru" | "en">("language", "ru", (value) => value === "en");
export const theme = remembered<"day" | "night">("theme", "night", (value) => value === "day");
export const sidePanelOpen = remembered("side-panel", true, isBoolean);
export const muted = remembered("muted", false, isBoolean);
export const planShown = remembered("plan", true, isBoolean);
/** The mimic's share of the desk's height. */
export const split = remembered("split", 0.61, (v) => typeof v === "number" && v > 0 && v < 1);

export const words = computed(() => ({ ru, en })[language.value]);

export function sentence(refusal: Pick<Refusal, "message" | "message_ru">): string {
  return language.value === "ru" ? refusal.message_ru : refusal.message;
}

export function figure(value: number): string {
  return value.toLocaleString(language.value, { maximumFractionDigits: 1 });
}
