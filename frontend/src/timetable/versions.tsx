import { useState } from "preact/hooks";
import { change } from "../api/http";
import type { Schemas } from "../api/types";
import { useDistrict } from "../controls/context";
import { useFetched, useToday, whyNot } from "../controls/papers";
import { stamp } from "../district/wall-clock";
import { closePaper, openPaper, PaperDialog } from "../orders/paper-dialog";
import { dateText } from "./clock";
import { timetableWords } from "./words";

type Version = Schemas["VersionView"];

export function Versions({ mayWithdraw }: { mayWithdraw: boolean }) {
  const { picture, zone } = useDistrict();
  const say = timetableWords.value;
  const today = useToday();
  const revision = `${picture.revised.timetable.value} ${today}`;
  const { found, failure } = useFetched<Version[]>("/timetables", revision);
  const isAhead = (v: Version) => v.state !== "withdrawn" && (v.valid_from ?? "") > today;
  return (
    <ol class="versions">
      {failure && <li role="alert">{failure}</li>}
      {found?.map((version) => (
        <li key={version.id} class={version.state}>
          <b>{version.name || say.unnamed}</b>
          <em>{say.states[version.state]}</em>
          <p>
            {version.valid_from && `${say.since(dateText(version.valid_from))} · `}
            {say.trains(version.trains)}
            {version.left_out > 0 && ` · ${say.leftOutCount(version.left_out)}`}
          </p>
          <small>
            {version.loaded.by || say.lineFile}, {stamp(version.loaded.time, zone)}
          </small>
          {mayWithdraw && isAhead(version) && (
            <button type="button" onClick={() => openPaper(<Withdrawal version={version} />)}>
              {say.withdraw}
            </button>
          )}
        </li>
      ))}
    </ol>
  );
}

function Withdrawal({ version }: { version: Version }) {
  const { path } = useDistrict();
  const say = timetableWords.value;
  const [pen, setPen] = useState({ busy: false, failure: "" });
  const withdraw = () => {
    setPen({ busy: true, failure: "" });
    change("DELETE", `${path}/timetables/${version.id}`).then(closePaper, (error) =>
      setPen({ busy: false, failure: whyNot(error) }),
    );
  };
  return (
    <PaperDialog title={say.withdrawTitle} pen={pen} action={say.withdraw} onSubmit={withdraw}>
      <p>{say.withdrawText(version.name, dateText(version.valid_from ?? ""))}</p>
    </PaperDialog>
  );
}
