/** What is asked of the journal. The page's address and the API use the same names. */

import { ApiError, get } from "../api/http";
import type { Schemas } from "../api/types";
import type { District } from "../district/district";
import { journalWords } from "./words";

export type JournalRecord = Schemas["JournalRecord"];
export type Page = Schemas["JournalPage"];
export type Topic = JournalRecord["kinds"][number];

const NAMES = ["from", "to", "station", "object", "user", "kind", "heartbeats"] as const;
export type Filters = Partial<Record<(typeof NAMES)[number], string>>;

export function queryOf(values: Record<string, string | number | null | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
}

export function filtersInAddress(): Filters {
  const query = new URLSearchParams(location.search);
  return Object.fromEntries(NAMES.map((name) => [name, query.get(name) ?? ""]));
}

export function putInAddress(values: Record<string, string | undefined>): void {
  const all = { ...Object.fromEntries(new URLSearchParams(location.search)), ...values };
  history.replaceState(null, "", `${location.pathname}?${queryOf(all)}`.replace(/\?$/, ""));
}

/** A link to another page of the same district. */
export function linkTo(page: string, values: Parameters<typeof queryOf>[0] = {}): string {
  const district = new URLSearchParams(location.search).get("district");
  return `${page}?${queryOf({ district, ...values })}`.replace(/\?$/, "");
}

export function readJournal(
  district: District,
  filters: Filters,
  paging: { order: "newest" | "oldest"; cursor?: string | null; limit: number },
): Promise<Page> {
  return get(`${district.path}/journal?${queryOf({ ...filters, ...paging })}`);
}

export function complaint(error: unknown): string {
  return error instanceof ApiError ? error.message : journalWords.peek().unanswered;
}
