import type { Schemas } from "../api/types";

export type Links = Schemas["LinksView"];
export type Link = Schemas["LinkView"];
export type LinkDetail = Schemas["LinkDetail"];
export type SignalTable = Schemas["SignalTableView"];
export type Bit = Schemas["BitEntry"];
export type Frame = Schemas["PassedFrame"];
