import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { District } from "../district/district";
import type { Controls } from "./controls";

export const ControlsContext = createContext<Controls | null>(null);

export function useControls(): Controls {
  const controls = useContext(ControlsContext);
  if (!controls) throw new Error("a district's screen needs a ControlsContext around it");
  return controls;
}

export function useDistrict(): District {
  return useControls().district;
}
