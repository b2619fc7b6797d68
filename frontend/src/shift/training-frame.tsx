import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { get } from "../api/http";
import type { Training } from "../api/types";
import { useControls } from "../controls/context";
import { words } from "../preferences";
import "./shift.css";

const ASK_MS = 2000;

/** Frames the screen while an instructor has stopped the clock or broken something. */
export function TrainingFrame() {
  const { district, me } = useControls();
  const broken = useSignal(false);

  // The stream tells what posts report, and a post does not know that its fault is an exercise.
  useEffect(() => {
    if (!me.training) return;
    const ask = async () => {
      const view = await get<Training>(`${district.path}/training`).catch(() => null);
      if (view) broken.value = view.broken.length > 0;
    };
    ask();
    const timer = setInterval(() => district.stream.isLive && ask(), ASK_MS);
    return () => clearInterval(timer);
  }, [district, me, broken]);

  const say = words.value.exercise;
  const paused = district.speed.value === 0;
  if (!me.training || !(paused || broken.value)) return null;
  return (
    <div class="training-frame" role="status">
      <b>
        {[say.title, broken.value && say.broken, paused && say.paused].filter(Boolean).join(" · ")}
      </b>
    </div>
  );
}
