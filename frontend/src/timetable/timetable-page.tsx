import { useEffect, useState } from "preact/hooks";
import { useControls } from "../controls/context";
import { Day } from "./day";
import { Loading } from "./loading";
import { Versions } from "./versions";
import { timetableWords } from "./words";
import "./timetable.css";

const LOADERS = ["dispatcher", "supervisor", "admin"];

export function TimetablePage() {
  const { me, district } = useControls();
  const say = timetableWords.value;
  const mayLoad = LOADERS.includes(me.role) && !district.isReplay;
  // The key starts the preview afresh, even for the same file chosen again.
  const [chosen, setChosen] = useState<{ file: File; key: number }>();
  const choose = (file?: File) => file && setChosen({ file, key: performance.now() });
  const dragging = useDrop(mayLoad, choose);
  return (
    <section class="timetable-page">
      {chosen ? (
        <Loading key={chosen.key} file={chosen.file} leave={() => setChosen(undefined)} />
      ) : (
        <Day />
      )}
      <aside>
        <h2>{say.versions}</h2>
        {mayLoad && (
          <label class={dragging ? "drop dragging" : "drop"}>
            <b>{say.load}</b>
            <small>{say.dropHint}</small>
            <input
              type="file"
              onChange={({ currentTarget }) => {
                choose(currentTarget.files?.[0]);
                currentTarget.value = "";
              }}
            />
          </label>
        )}
        <Versions mayWithdraw={mayLoad} />
      </aside>
    </section>
  );
}

/** The whole window takes a file, since a miss would make the browser leave the desk for it. */
function useDrop(wanted: boolean, take: (file?: File) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const hear = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (wanted && event.type === "drop") take(event.dataTransfer.files[0]);
    };
    const done = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, hear, { signal: done.signal });
    return () => done.abort();
  }, [wanted]);
  return dragging;
}
