import type { Schemas } from "../api/types";

export type Form = Schemas["DesignForm"];
export type Field = Schemas["DesignField"];
export type Unit = Schemas["DesignUnit"];
export type Table = Schemas["DesignTable"];
export type Fault = Schemas["InputFault"];
export type Sheet = Omit<Schemas["DesignSheet"], "plots"> & { plots: (Panels | Bars)[] };

/** The rest follows `engineering/plots.py`. */
export type Flag = "good" | "warning" | "fault";
export type Point = [number, number];

export interface Axis {
  label: string;
  unit: Unit;
  low: number | null;
  high: number | null;
  ticks: { at: number; label: string }[];
  reverse: boolean;
}

export interface Series {
  name: string;
  points: Point[];
  shape: "line" | "step" | "area" | "thread";
  tone: string;
  dashed: boolean;
}

export interface Limit {
  at: number;
  label: string;
  tone: string;
}

export interface Panel {
  y: Axis;
  series: Series[];
  limits: Limit[];
  spots: { x: number; y: number; note: string; tone: string }[];
  height: number;
}

export interface Landmark extends Limit {
  sign: "signal" | "station" | "crossing" | "plain";
  note: string;
}

export interface Panels {
  kind: "panels";
  title: string;
  x: Axis;
  panels: Panel[];
  landmarks: Landmark[];
  spans: { start: number; end: number; label: string; flag: Flag | null; note: string }[];
  window: Point | null;
}

export interface Bars {
  kind: "bars";
  title: string;
  axis: Axis;
  parts: string[];
  bars: { label: string; values: number[]; flag: Flag | null; note: string }[];
  limits: Limit[];
}
