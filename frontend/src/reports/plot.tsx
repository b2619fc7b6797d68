import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { useSize } from "../use-size";

/** A titled panel, whose drawing is given the width that there is. */
export function Plot(props: {
  title: string;
  height: number;
  legend: ComponentChildren;
  whole?: boolean;
  children(width: number): ComponentChildren;
}) {
  const box = useRef<HTMLDivElement>(null);
  const { width } = useSize(box);
  return (
    <article class={props.whole ? "whole" : ""}>
      <header>
        <h3>{props.title}</h3>
        {props.legend}
      </header>
      <div ref={box}>
        <svg role="img" aria-label={props.title} height={props.height}>
          {width > 0 && props.children(width)}
        </svg>
      </div>
    </article>
  );
}

export function Key({ swatch, name }: { swatch: string; name: string }) {
  return (
    <small>
      <i class={`swatch ${swatch}`} /> {name}
    </small>
  );
}
