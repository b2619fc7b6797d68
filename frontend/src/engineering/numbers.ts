/** Numbers as `engineering/units.py` writes them. */

import { language } from "../preferences";
import type { Unit } from "./types";

const two = (number: number) => String(number).padStart(2, "0");

export function written(value: number, unit: Unit, digits = unit.digits): string {
  if (unit.notation === "ordinate") {
    const metres = Math.round(Math.abs(value));
    return `${value <= -0.5 ? "-" : ""}${Math.floor(metres / 100)}+${two(metres % 100)}`;
  }
  if (unit.notation === "clock") {
    const minutes = ((Math.round(value / 60) % 1440) + 1440) % 1440;
    return `${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
  }
  const text = String(Number(value.toFixed(digits)));
  return language.value === "ru" ? text.replace(".", ",") : text;
}

export function symbolOf(unit: Unit): string {
  return unit.notation === "number" ? unit.symbol : "";
}

export function amount(value: number, unit: Unit): string {
  return `${written(value, unit)} ${symbolOf(unit)}`.trim();
}

export function heading({ label, unit }: { label: string; unit: Unit }): string {
  return [label, symbolOf(unit)].filter(Boolean).join(", ");
}

/** A column's numbers all get the places that the longest needs, so that their points line up. */
export function aligned(values: unknown[], unit: Unit): (value: number) => string {
  const placesOf = (value: unknown) =>
    typeof value === "number" ? (written(value, unit).split(/[.,]/)[1]?.length ?? 0) : 0;
  const places = values.reduce<number>((most, value) => Math.max(most, placesOf(value)), 0);
  if (!places) return (value) => written(value, unit);
  return (value) => value.toFixed(places).replace(".", language.value === "ru" ? "," : ".");
}
