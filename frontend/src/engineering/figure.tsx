import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { useSize } from "../use-size";

export interface Reading {
  tone?: string;
  name: string;
  value?: string;
}

/** A titled plot, whose drawing is given the width that there is. */
export function Figure(props: {
  title: string;
  tools?: ComponentChildren;
  children(width: number): ComponentChildren;
}) {
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  return (
    <article class="figure">
      <header>
        <h3>{props.title}</h3>
        {props.tools}
      </header>
      <div ref={box}>{width > 0 && props.children(width)}</div>
    </article>
  );
}

/** It stands on whichever side of the pointer has more room. */
export function Readout(props: { x: number; y: number; width: number; readings: Reading[] }) {
  const { x, y, width } = props;
  const side = x > width / 2 ? { right: `${width - x + 14}px` } : { left: `${x + 14}px` };
  return (
    <dl class="readout" style={{ ...side, top: `${Math.max(0, y - 24)}px` }}>
      {props.readings.map(({ tone, name, value }) => (
        <div key={name + value}>
          <dt>
            {tone && <i class={`key tone-${tone}`} />}
            {name}
          </dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
