import { useSignal } from "@preact/signals";
import { Fragment } from "preact";
import { useEffect } from "preact/hooks";
import { get } from "../api/http";
import { useDistrict } from "../controls/context";
import { DAY, type Zone } from "../district/zone";
import { language, sentence } from "../preferences";
import { complaint, type JournalRecord, linkTo } from "./search";
import { journalWords } from "./words";

export function dateOf(time: string, zone: Zone): string {
  const reading = new Date(zone.local(Date.parse(time)));
  return reading.toLocaleDateString(language.value, { timeZone: "UTC", dateStyle: "long" });
}

export function ExactTime({ time }: { time: string }) {
  return (
    <time dateTime={time}>
      {useDistrict().zone.seconds(Date.parse(time))}
      <small>{time.slice(19, 23)}</small>
    </time>
  );
}

export function Records({ records }: { records: JournalRecord[] }) {
  const { zone } = useDistrict();
  const say = journalWords.value;
  const days = records.map(({ time }) => Math.floor(zone.local(Date.parse(time)) / DAY));
  return (
    <table class="journal-records">
      <thead>
        <tr>
          {[say.time, say.kind, say.event, say.author, say.raw].map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {records.map((record, at) => (
          <Fragment key={record.id}>
            {days[at] !== days[at - 1] && (
              <tr class="day">
                <th colSpan={5}>{dateOf(record.time, zone)}</th>
              </tr>
            )}
            <Row record={record} />
          </Fragment>
        ))}
      </tbody>
    </table>
  );
}

function Row({ record }: { record: JournalRecord }) {
  const say = journalWords.value;
  const open = useSignal(false);
  const { id, time, kinds, author, stations } = record;
  const station = stations.length === 1 ? stations[0] : undefined;
  const toggle = () => {
    open.value = !open.value;
  };
  return (
    <tr class={`record${record.trouble ? " trouble" : ""}`} data-kinds={kinds.join(" ")}>
      <td>
        <a href={linkTo("/replay", { at: time, record: id, station })} title={say.replayThis}>
          <ExactTime time={time} />
        </a>
      </td>
      <td>{kinds.map((kind) => say.kinds[kind]).join(", ")}</td>
      <td>
        {sentence(record)}
        {open.value && <Raw id={id} />}
      </td>
      <td>{author ?? <span class="quiet">{say.centre}</span>}</td>
      <td>
        <button
          type="button"
          class="plain"
          title={say.raw}
          aria-expanded={open.value}
          onClick={toggle}
        >
          № {id}
        </button>
      </td>
    </tr>
  );
}

function Raw({ id }: { id: number }) {
  const { path } = useDistrict();
  const text = useSignal("…");
  useEffect(() => {
    get(`${path}/journal/${id}`)
      .then((raw) => JSON.stringify(raw, null, 2), complaint)
      .then((shown) => {
        text.value = shown;
      });
  }, [path, id, text]);
  return <pre>{text.value}</pre>;
}
