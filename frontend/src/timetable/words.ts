import { computed } from "@preact/signals";
import { language } from "../preferences";
import { en } from "./words-en";
import { ru } from "./words-ru";

export const timetableWords = computed(() => ({ ru, en })[language.value]);
