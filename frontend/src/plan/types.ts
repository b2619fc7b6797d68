import type { paths } from "../api/schema";
import type { Schemas } from "../api/types";

type Answers = paths["/api/v1/districts/{district}/plan"]["get"]["responses"];

export type PlanView = Answers[200]["content"]["application/json"];
export type Mode = PlanView["mode"];
export type Forecast = Schemas["Forecast"];
export type ForecastThread = Schemas["ForecastThread"];
export type Meeting = Schemas["Meeting"];
export type Conflict = Schemas["Conflict"];
export type Proposal = Schemas["Proposal"];
export type Change = Schemas["Change"];
export type Pin = Proposal["pins"][number];
