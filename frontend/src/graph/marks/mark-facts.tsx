import type { Mark } from "../../api/types";
import { useControls } from "../../controls/context";
import { Fact } from "../../desk/fact";
import { pencilOf } from "../editing/pencil";
import { graphWords } from "../words";
import { kmOf, signedBy, wagonsOf, whenOf } from "./describe";
import { endMark, strikeMark } from "./forms";

/** All that a mark says, and the ways to end it or strike it out. */
export function MarkFacts({ mark, done }: { mark: Mark; done?(): void }) {
  const controls = useControls();
  const [{ district }, pencil, say] = [controls, pencilOf(controls), graphWords.value];
  const { catalogue, threads } = district;
  const when = (time?: string | null) => time && whenOf(time, district);
  const numberOf = (id = "") => threads.executed.value.get(id)?.number;
  const object = catalogue.objects.get(mark.object ?? "");
  const where = object?.kind === "line_track" ? [] : [catalogue.place(mark.object ?? "")];
  const place = [...where, catalogue.name(mark.object ?? mark.stations[0] ?? "")];
  const ask = (form: typeof endMark) => () => {
    pencil.open(form(mark, pencil));
    done?.();
  };
  return (
    <div class="mark-facts">
      <dl>
        <Fact name={say.fields.object}>{place.filter(Boolean).join(", ")}</Fact>
        <Fact name={say.fields.train}>{numberOf(mark.train) ?? mark.number}</Fact>
        <Fact name={mark.object ? say.fields.start : say.fields.time}>{when(mark.start)}</Fact>
        <Fact name={say.fields.end}>
          {!!mark.object && (when(mark.end) || (!mark.planned_end && say.mark.untilNotice))}
        </Fact>
        <Fact name={say.mark.plannedEnd}>
          {mark.planned_end !== mark.end && when(mark.planned_end)}
        </Fact>
        <Fact name={say.mark.limit}>
          {!!mark.speed && [`${mark.speed} ${say.kmh}`, kmOf(mark)].filter(Boolean).join(", ")}
        </Fact>
        <Fact name={say.fields.service}>
          {mark.service && say.services[mark.service].join(" — ")}
        </Fact>
        <Fact name={say.fields.caused_by}>{numberOf(mark.caused_by)}</Fact>
        <Fact name={say.fields.minutes}>{mark.minutes?.toString()}</Fact>
        <Fact name={say.fields.wagons}>{mark.wagons?.toString()}</Fact>
        <Fact name={say.fields.shoes}>{mark.shoes?.toString()}</Fact>
        <Fact name={say.mark.loadedEmpty}>{mark.kind === "wagons" && wagonsOf(mark)}</Fact>
        <Fact name={say.mark.order}>{mark.order?.toString()}</Fact>
        <Fact name={say.mark.entered}>{signedBy(mark.entered, district)}</Fact>
        <Fact name={say.mark.ended}>{mark.ended && signedBy(mark.ended, district)}</Fact>
      </dl>
      {mark.text && <p class="users-text">{mark.text}</p>}
      {pencil.mayMark(mark.kind) && (
        <footer>
          {mark.in_force && (
            <button type="button" onClick={ask(endMark)}>
              {say.mark.end}…
            </button>
          )}
          <button type="button" onClick={ask(strikeMark)}>
            {say.mark.strike}…
          </button>
        </footer>
      )}
    </div>
  );
}
