import type { PlannedThread } from "../api/types";

type Stop = PlannedThread["stops"][number];

/** A planned train has at least one stop. */
export const firstStop = ({ stops }: PlannedThread) => stops[0] as Stop;
export const lastStop = ({ stops }: PlannedThread) => stops.at(-1) as Stop;
