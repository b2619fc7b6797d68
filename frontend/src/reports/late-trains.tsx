import { useDistrict } from "../controls/context";
import type { Report, ReportedTrain } from "./types";
import { reportWords } from "./words";

function charged(train: ReportedTrain): number {
  return train.charges.reduce((sum, charge) => sum + charge.minutes, 0);
}

function signed(minutes: number | null): string {
  return minutes ? `+${minutes}` : minutes === null ? "—" : "0";
}

export function LateTrains({ report }: { report: Report }) {
  const { zone, catalogue } = useDistrict();
  const say = reportWords.value;
  const trains = report.trains
    .filter((t) => t.charges.length || (t.late_out ?? 0) > (report.tolerances[t.category] ?? 0))
    .sort((a, b) => charged(b) - charged(a));
  const call = (station: string, time: string) => (
    <>
      {catalogue.name(station)} <small>{zone.minutes(Date.parse(time))}</small>
    </>
  );
  return (
    <article class="whole">
      <h3>{say.lateTrains}</h3>
      {trains.length ? (
        <table class="late-trains">
          <thead>
            <tr>
              <th>{say.train}</th>
              <th>{say.way}</th>
              <th class="number">{say.lateIn}</th>
              <th class="number">{say.lateOut}</th>
              <th>{say.causes}</th>
            </tr>
          </thead>
          <tbody>
            {trains.map((train) => (
              <tr key={train.id} class={train.category}>
                <th>{train.number}</th>
                <td>
                  {call(train.origin, train.departed)} → {call(train.destination, train.arrived)}
                </td>
                <td class="number">{signed(train.late_in)}</td>
                <td class="number">{signed(train.late_out)}</td>
                <td>
                  <Charges train={train} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p class="quiet">{say.noneLate}</p>
      )}
    </article>
  );
}

function Charges({ train }: { train: ReportedTrain }) {
  const { catalogue } = useDistrict();
  const say = reportWords.value;
  if (!train.charges.length) return <p class="quiet">{train.late_in ? say.cameLate : "—"}</p>;
  return train.charges.map((charge, index) => (
    <p key={index}>
      <b>
        {charge.minutes} {say.minutes}
      </b>
      {say.services[charge.service]}
      <span class="quiet">
        {[
          catalogue.name(charge.station),
          charge.knock_on && say.heldBy(charge.caused_by),
          charge.text,
        ]
          .filter(Boolean)
          .map((part) => ` · ${part}`)}
      </span>
      {!charge.recorded && <span class="unexplained"> · {say.noCause}</span>}
    </p>
  ));
}
