/** Small pictures of what the sheet draws, for the legend and the menu. */

import type { ComponentChildren } from "preact";
import type { Mark } from "../../api/types";
import { colourOf } from "../marks/describe";
import { graphWords } from "../words";

export function Sample({ colour, children }: { colour: string; children: ComponentChildren }) {
  return (
    <svg
      class="sample"
      viewBox="0 0 32 14"
      aria-hidden="true"
      style={{ color: `var(--${colour})` }}
    >
      {children}
    </svg>
  );
}

export function Letters({ text, fill }: { text: string; fill?: string }) {
  return (
    <text x="16" y="11" style={{ fill }}>
      {text}
    </text>
  );
}

export function MarkSample({ kind }: { kind: Mark["kind"] }) {
  const service = ({ possession: "track", delay: "traction" } as const)[kind as string];
  const band = (opacity: number, dashes?: string) => (
    <path d="M.5 1.5h31v11H.5z" fill-opacity={opacity} stroke-dasharray={dashes} />
  );
  const pictures = {
    possession: [band(0.07), <path key="hatch" d="M8 2 1 9M16 2 6 12M24 2 14 12M31 3l-9 9" />],
    closure: band(0.35),
    restriction: band(0.4),
    isolation: [
      band(0.07, "5 3"),
      <path key="wire" d="m2 5 4 4 4-4 4 4 4-4 4 4 4-4 4 4" fill="none" />,
    ],
    stabled: <path d="M.5 3.5h31v7H.5z" fill-opacity={0.5} />,
    wagons: <Letters text="+5/2" />,
    delay: [
      <path key="box" d="M9 1h14v12H9z" />,
      <Letters
        key="letter"
        text={graphWords.value.services.traction[0]}
        fill="var(--on-category)"
      />,
    ],
    note: <path d="M12.5 14V1l8 4-8 4" />,
  };
  return <Sample colour={colourOf({ kind, service })}>{pictures[kind]}</Sample>;
}
