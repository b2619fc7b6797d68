/** The two signatures of a handover. */

import { useState } from "preact/hooks";
import type { Me } from "../api/types";
import { useControls, useDistrict } from "../controls/context";
import { useFetched, usePen } from "../controls/papers";
import { closePaper, openPaper, PaperDialog } from "../orders/paper-dialog";
import { type Handover, type ShiftSummary, SignedSummary, Summary } from "./summary";
import { handoverWords } from "./words";

export function useHandover(id: string | null | undefined) {
  const revision = useDistrict().picture.revised.handovers.value;
  return useFetched<Handover>(id ? `/handovers/${encodeURIComponent(id)}` : null, revision);
}

export function isFor(me: Me, { status, outgoing, to }: Handover): boolean {
  const named = outgoing.by !== me.name && (to ?? me.name) === me.name;
  return status === "offered" && me.role === "dispatcher" && named;
}

/** The summary follows the district while it is read, so what is signed is what is shown. */
export function Offer({ earlier }: { earlier?: Handover }) {
  const { revised, blocks, alarms, stations, posts, trains } = useDistrict().picture;
  const say = handoverWords.value;
  const pen = usePen(closePaper);
  const [note, setNote] = useState(earlier?.note ?? "");
  const [to, setTo] = useState(earlier?.to ?? "");
  const { found, failure } = useFetched<ShiftSummary>(
    "/handovers/summary",
    JSON.stringify([
      [revised.orders.value, revised.marks.value, blocks.value, alarms.value, stations.value],
      Object.values(posts.value).map(({ online }) => online),
      Object.values(trains.value).map(({ sections }) => sections.at(-1)),
    ]),
  );
  return (
    <PaperDialog
      title={say.title}
      kind="handover"
      pen={{ ...pen, failure: pen.failure || failure }}
      action={say.signOut}
      ready={!!found && !failure}
      pinned={
        <div class="offer">
          <label class="field">
            <span>{say.note}</span>
            <textarea
              rows={2}
              maxLength={2000}
              value={note}
              onInput={(event) => setNote(event.currentTarget.value)}
            />
          </label>
          <label class="field">
            <span>{say.to}</span>
            <input
              maxLength={100}
              placeholder={say.anyone}
              value={to}
              onInput={(event) => setTo(event.currentTarget.value)}
            />
            <small>{say.stays}</small>
          </label>
        </div>
      }
      onSubmit={() => pen.write("/handovers", { note, to: to.trim() || null })}
    >
      {found && <Summary summary={found} />}
    </PaperDialog>
  );
}

/** It keeps to one offer: another that replaces it must be opened and read afresh. */
export function Offered({ id }: { id: string }) {
  const { me } = useControls();
  const say = handoverWords.value;
  const pen = usePen(closePaper);
  const { found, failure } = useHandover(id);
  const write = (verb: string) => () => pen.write(`/handovers/${encodeURIComponent(id)}/${verb}`);
  const open = found?.status === "offered";
  const own = open && found.outgoing.by === me.name;
  return (
    <PaperDialog
      title={say.title}
      kind="handover"
      pen={{ ...pen, failure: pen.failure || failure }}
      action={found && isFor(me, found) && say.signIn}
      onSubmit={write("sign")}
      others={
        <>
          {(own || (open && me.role === "supervisor")) && (
            <button type="button" onClick={write("withdraw")}>
              {say.withdraw}
            </button>
          )}
          {own && (
            <button type="button" onClick={() => openPaper(<Offer earlier={found} />)}>
              {say.signAgain}
            </button>
          )}
        </>
      }
    >
      {found && <SignedSummary handover={found} />}
    </PaperDialog>
  );
}
