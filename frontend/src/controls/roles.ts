/** What is worth offering to whom. The centre checks every command again. */

import type { Command, Me } from "../api/types";

type Type = Command["type"];

const RESPONSIBLE: Type[] = [
  "artificial_release",
  "auxiliary_throw",
  "emergency_direction",
  "calling_on",
  "clear_line",
  "work_crossing",
];
const DUTY_OFFICERS_OWN: Type[] = ["take_control", "return_control", "ask_to_depart"];
const DISPATCHERS_OWN: Type[] = [
  "offer_control",
  "permit_departure",
  "take_duty",
  "leave_duty",
  "suspend_integrators",
  "set_post_service",
  "set_automation",
];

export const isResponsible = (command: Command) => RESPONSIBLE.includes(command.type);

export const mayAcknowledge = (me: Me) => me.may_command || me.role === "supervisor";

export function mayGive(me: Me, { type }: Command): boolean {
  if (DUTY_OFFICERS_OWN.includes(type)) return me.role === "duty_officer";
  if (DISPATCHERS_OWN.includes(type)) return me.role === "dispatcher";
  return me.may_command;
}
