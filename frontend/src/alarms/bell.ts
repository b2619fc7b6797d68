/** The sound of alarms: the higher the priority, the more notes, and the more often. */

import { signal } from "@preact/signals";
import type { Alarm } from "../api/types";

const NOTE_S = 0.16;
const VOLUME = 0.12;

export const CALLS: Record<Alarm["priority"], { hertz: number[]; everyMs?: number }> = {
  high: { hertz: [988, 784, 988], everyMs: 4000 },
  medium: { hertz: [659, 523], everyMs: 15_000 },
  low: { hertz: [440] },
};

/** A browser keeps a page silent until somebody has clicked or typed in it. */
export const heldByBrowser = signal(false);

let audio: AudioContext | undefined;

function openAudio(): AudioContext {
  const opened = new AudioContext();
  opened.onstatechange = () => {
    heldByBrowser.value = opened.state !== "running";
  };
  heldByBrowser.value = opened.state !== "running";
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => opened.resume());
  return opened;
}

export function ring(priority: Alarm["priority"]): void {
  audio ??= openAudio();
  // Notes given to a context that is held would all sound together when it is let go.
  if (audio.state !== "running" && !navigator.userActivation?.hasBeenActive) return;
  for (const [index, frequency] of CALLS[priority].hertz.entries()) {
    const start = audio.currentTime + index * NOTE_S * 1.2;
    const [note, loudness] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    loudness.gain.setValueAtTime(0, start);
    loudness.gain.linearRampToValueAtTime(VOLUME, start + 0.015);
    loudness.gain.linearRampToValueAtTime(0, start + NOTE_S);
    note.connect(loudness).connect(audio.destination);
    note.start(start);
    note.stop(start + NOTE_S);
  }
}
