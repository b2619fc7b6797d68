/** Reading papers from the centre, and writing them. */

import { useComputed } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, get, post } from "../api/http";
import { dayOf } from "../district/wall-clock";
import { orderWords } from "../orders/words";
import { sentence } from "../preferences";
import { useControls, useDistrict } from "./context";

const ANSWER_MS = 10_000;
const RETRY_MS = 3000;

/** The line's date. It renders a component again at midnight, and not every second. */
export function useToday(): string {
  const { now, zone } = useDistrict();
  return useComputed(() => dayOf(now.value, zone)).value;
}

/** Whether to offer the dispatcher's pen. The centre checks every paper again. */
export function useMayWrite(): boolean {
  const { me, district } = useControls();
  return me.role === "dispatcher" && !district.isReplay;
}

/** Asks again when `revision` changes. It never gives one path's answer for another. */
export function useFetched<T>(path: string | null, revision: unknown) {
  const district = useDistrict();
  const [answer, setAnswer] = useState<{ path: string; found?: T; error?: unknown }>();
  useEffect(() => {
    if (!path) return;
    let wanted = true;
    const ask = () =>
      get<T>(district.path + path).then(
        (found) => wanted && setAnswer({ path, found }),
        (error) => {
          if (!wanted) return;
          setAnswer((old) => ({ ...(old?.path === path && old), path, error }));
          const final = error instanceof ApiError && error.status < 500;
          if (!final) setTimeout(() => wanted && ask(), RETRY_MS);
        },
      );
    ask();
    return () => {
      wanted = false;
    };
  }, [district, path, revision]);
  const { found, error } = answer?.path === path ? answer : {};
  const failure = error instanceof ApiError ? whyNot(error) : error ? orderWords.value.unread : "";
  return { found, failure };
}

export function whyNot(error: unknown): string {
  const say = orderWords.value.failures;
  if (!(error instanceof ApiError)) return say.unanswered;
  const { refusals } = error.problem;
  if (refusals?.length) return [...new Set(refusals.map(sentence))].join(" ");
  return error.status === 403 ? say.forbidden : say.refused(error.message);
}

/** Writes one paper, once: at once or not at all. `done` should take the button away. */
export function usePen(done: () => void) {
  const district = useDistrict();
  const [failure, setFailure] = useState("");
  const [busy, setBusy] = useState(false);
  // A second click can come before the button is drawn as disabled.
  const writing = useRef(false);

  async function write(path: string, body: object = {}): Promise<void> {
    const say = orderWords.value.failures;
    if (writing.current) return;
    if (district.isReplay) return setFailure(say.replay);
    if (!district.stream.isLive) return setFailure(say.offline);
    writing.current = true;
    setBusy(true);
    setFailure("");
    try {
      // A paper that sits in a frozen link must not be filed after we have given up on it.
      const notAfter = district.now.peek() + ANSWER_MS * Math.max(district.speed.peek(), 1);
      await post(`${district.path}${path}?not_after=${new Date(notAfter).toISOString()}`, body, {
        signal: AbortSignal.timeout(ANSWER_MS),
      });
      done();
    } catch (error) {
      writing.current = false;
      setBusy(false);
      setFailure(whyNot(error));
    }
  }
  return { write, busy, failure };
}
