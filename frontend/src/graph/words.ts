import { computed } from "@preact/signals";
import { language } from "../preferences";
import { en } from "./words-en";
import { ru } from "./words-ru";

export type GraphWords = typeof ru;

export const graphWords = computed((): GraphWords => ({ ru, en })[language.value]);
