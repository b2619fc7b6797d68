import { useSignal } from "@preact/signals";
import { API, ApiError } from "../api/http";
import { useDistrict } from "../controls/context";
import { language } from "../preferences";
import { complaint, type Filters, queryOf } from "./search";
import { journalWords } from "./words";

/** Fetched rather than linked, so that a refusal shows here and not as a page of JSON. */
export function Exports({ filters }: { filters: Filters }) {
  const { path } = useDistrict();
  const say = journalWords.value;
  const busy = useSignal(false);
  const failure = useSignal("");
  const save = (format: string) => async () => {
    busy.value = true;
    failure.value = "";
    try {
      const query = queryOf({ ...filters, format, language: language.value });
      const answer = await fetch(`${API}${path}/exports/journal?${query}`);
      if (!answer.ok) throw new ApiError(answer.status, await answer.json());
      const link = document.createElement("a");
      link.download =
        /filename="(.+?)"/.exec(answer.headers.get("Content-Disposition") ?? "")?.[1] ?? "";
      link.href = URL.createObjectURL(await answer.blob());
      link.click();
      URL.revokeObjectURL(link.href);
    } catch (error) {
      failure.value = complaint(error);
    }
    busy.value = false;
  };
  return (
    <>
      {busy.value && <span class="quiet">{say.exporting}</span>}
      {failure.value && <em role="alert">{failure.value}</em>}
      {["xlsx", "csv"].map((format) => (
        <button
          key={format}
          type="button"
          title={say.exportHint}
          disabled={busy.value}
          onClick={save(format)}
        >
          {format.toUpperCase()}
        </button>
      ))}
    </>
  );
}
