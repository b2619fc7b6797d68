import type { ScaleLinear } from "d3-scale";
import type { Zone } from "../district/zone";
import type { DistanceAxis } from "./distance";

export const RULER = 26;
export const PADDING = 18;
export const FONT = '"Inter Variable", sans-serif';

/** Everything that one painting of the graph needs. */
export interface Sheet {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  x: ScaleLinear<number, number>;
  /** Where the distance axis starts on the canvas. */
  top: number;
  axis: DistanceAxis;
  zone: Zone;
  now: number;
  language: string;
  /** One of the theme's colours, by the name of its CSS variable. */
  colour(name: string): string;
}

export type Spot = [x: number, y: number];

export function onCanvas({ x, top }: Pick<Sheet, "x" | "top">, [time, y]: Spot): Spot {
  return [x(time), top + y];
}

/** Text in the pen's fill, with a rim of paper that keeps lines off it. */
export function writeClear({ pen, colour }: Sheet, text: string, x: number, y: number): void {
  pen.strokeStyle = colour("paper");
  pen.lineWidth = 3;
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
