import { API, ApiError } from "../api/http";

export const MAX_UPLOAD_BYTES = 32 * 2 ** 20;
const PATIENCE_MS = 180_000;

export interface Choices {
  name: string;
  from: string;
  /** A name in the file and its station. Null is outside the district. */
  matches: Map<string, string | null>;
  othersOutside: boolean;
  partial: boolean;
}

export async function upload<T>(
  path: string,
  file: File,
  { name, from, matches, othersOutside, partial }: Choices,
  wanted?: AbortSignal,
): Promise<T> {
  const query = new URLSearchParams({ name, from });
  if (othersOutside) query.set("others_outside", "true");
  if (partial) query.set("partial", "true");
  for (const [printed, station] of matches) {
    if (station) query.append("match", `${printed}=${station}`);
    else query.append("outside", printed);
  }
  const response = await fetch(`${API}${path}?${query}`, {
    method: "POST",
    headers: { "Content-Type": "application/octet-stream" },
    body: file,
    signal: AbortSignal.any([AbortSignal.timeout(PATIENCE_MS), ...(wanted ? [wanted] : [])]),
  });
  if (response.ok) return response.json();
  throw new ApiError(response.status, await response.json().catch(() => ({})));
}
