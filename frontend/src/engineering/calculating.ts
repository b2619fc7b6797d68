/** What has been typed, where it is kept, and the centre's answer to it. */

import { useEffect, useState } from "preact/hooks";
import { API, ApiError, post } from "../api/http";
import { whyNot } from "../controls/papers";
import { language } from "../preferences";
import type { Fault, Form, Sheet } from "./types";

const TYPING_MS = 350;
const PATIENCE_MS = 60_000;

export interface Upload {
  name: string;
  base64: string;
}

/** Only what differs from the district's own values. */
export type Typed = Record<string, string | Upload>;

export function typedIn(search: string, form: Form): Typed {
  const query = new URLSearchParams(search);
  if (query.get("calculation") !== form.calculation) return {};
  const given = form.fields.filter(({ key, kind }) => kind !== "table" && query.has(key));
  return Object.fromEntries(given.map(({ key }) => [key, query.get(key) ?? ""]));
}

export function addressOf(calculation: string, typed: Typed = {}): string {
  const district = new URLSearchParams(location.search).get("district");
  const query = new URLSearchParams({ ...(district && { district }), calculation });
  for (const [key, value] of Object.entries(typed)) {
    if (value && typeof value === "string") query.set(key, value);
  }
  return `${location.pathname}?${query}`;
}

interface Answer {
  asked?: Typed;
  /** The last good one, which stays while the inputs are being corrected. */
  sheet?: Sheet;
  faults: Fault[];
}

export function useSheet(path: string, typed: Typed): Answer {
  const [answer, setAnswer] = useState<Answer>({ faults: [] });
  const [tongue, isFirst] = [language.value, !answer.asked];
  useEffect(() => {
    const wanted = new AbortController();
    const ask = () => {
      const signal = AbortSignal.any([wanted.signal, AbortSignal.timeout(PATIENCE_MS)]);
      post<Sheet>(`${path}?language=${tongue}`, typed, { signal }).then(
        (sheet) => wanted.signal.aborted || setAnswer({ asked: typed, sheet, faults: [] }),
        (error) =>
          wanted.signal.aborted ||
          setAnswer(({ sheet }) => ({ asked: typed, sheet, faults: faultsOf(error) })),
      );
    };
    const timer = setTimeout(ask, isFirst ? 0 : TYPING_MS);
    return () => {
      clearTimeout(timer);
      wanted.abort();
    };
  }, [path, typed, tongue]);
  return answer;
}

function faultsOf(error: unknown): Fault[] {
  const faults = error instanceof ApiError && error.problem.faults;
  return faults || [{ field: null, message: whyNot(error) }];
}

export async function fetchFile(path: string, typed: Typed, format: string): Promise<Blob> {
  const response = await fetch(`${API}${path}?format=${format}&language=${language.value}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(typed),
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (response.ok) return response.blob();
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}

export function save(file: Blob, name: string): void {
  const link = Object.assign(document.createElement("a"), { download: name });
  link.href = URL.createObjectURL(file);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), PATIENCE_MS);
}
