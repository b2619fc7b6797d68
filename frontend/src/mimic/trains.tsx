import { isShelved } from "../alarms/alarms";
import { AlarmSign } from "../alarms/priority";
import type { Train } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import type { PlacedSection, Scene } from "./scene";

const HALF_HEIGHT = 6.6;
const NOSE = 6;
const DIGIT = 7.3;
const INSET = 8;

export function Trains({ scene }: { scene: Scene }) {
  const { district, selected } = useControls();
  return (
    <g>
      {Object.values(district.picture.trains.value).map((train) => {
        const head = train.sections.findLast((id) => scene.sections.has(id));
        const section = scene.sections.get(head ?? "");
        const chosen = selected.value?.kind === "train" && selected.value.id === train.id;
        return (
          section && <TrainBox key={train.id} train={train} section={section} chosen={chosen} />
        );
      })}
    </g>
  );
}

/** 1 is rightwards, and 0 means that nobody knows. */
function wayOf(train: Train, section: PlacedSection): number {
  const next = train.sections[train.sections.indexOf(section.id) + 1] ?? train.heading;
  if (next) return section.on_right.includes(next) ? 1 : -1;
  if (!train.direction) return 0;
  return (train.direction === "odd") === (section.oddRuns === "right") ? 1 : -1;
}

function TrainBox({
  train,
  section,
  chosen,
}: {
  train: Train;
  section: PlacedSection;
  chosen: boolean;
}) {
  const alarms = useDistrict().picture.alarms.value;
  const alarm = alarms.find((each) => each.train === train.id && !isShelved(each));
  const way = wayOf(train, section);
  const number = train.provisional || train.lost ? `${train.number}?` : train.number;
  const late = train.delay && train.delay > 0 ? `+${train.delay}` : "";
  const lateWidth = late ? late.length * 6.3 + 4 : 0;
  const half = (number.length * DIGIT + 7 + lateWidth) / 2;
  const { left, right, y_leftwards, y_rightwards } = section.berth;
  const room = (right - left) / 2 - half - NOSE - INSET;
  // On a track it stands at the head's end; a short section has it in the middle.
  const wanted = (left + right) / 2 + way * Math.max(0, room);
  const x = Math.min(
    Math.max(wanted, section.limits[0] + half + NOSE),
    section.limits[1] - half - NOSE,
  );
  const outline = `M${-half} ${-HALF_HEIGHT}H${half}l${way ? NOSE : 0} ${HALF_HEIGHT}L${half} ${HALF_HEIGHT}H${-half}z`;
  const flip = `scale(${way || 1} 1)`;
  const doubt = train.lost ? " lost" : "";
  return (
    <g
      class={`train ${train.category}${doubt}`}
      data-train={train.id}
      transform={`translate(${x} ${way < 0 ? y_leftwards : y_rightwards})`}
    >
      {chosen && <path class="ring" d={outline} transform={flip} />}
      <path class="box" d={outline} transform={flip} />
      <text x={-lateWidth / 2}>{number}</text>
      {alarm && (
        <g transform={`translate(${(half + 9) * (way < 0 ? 1 : -1)})`}>
          <AlarmSign alarm={alarm} />
        </g>
      )}
      {late && (
        <>
          <rect
            class="late"
            x={half - lateWidth - 1}
            y={-5.3}
            width={lateWidth}
            height={10.6}
            rx={1.5}
          />
          <text class="late" x={half - lateWidth / 2 - 1}>
            {late}
          </text>
        </>
      )}
    </g>
  );
}
