import type { Category, Schemas } from "../api/types";

export type Report = Schemas["Report"];
export type Figures = Schemas["Figures"];
export type Share = Schemas["Share"];
export type ReportedTrain = Schemas["ReportedTrain"];
export type Service = Schemas["Service"];

const CATEGORIES: Category[] = ["passenger", "suburban", "freight", "other"];

/** The categories in their usual order. Other trains are shown only if there were any. */
export function categoriesOf(report: Report): [Category, Figures][] {
  return CATEGORIES.flatMap((category): [Category, Figures][] => {
    const figures = report.categories[category];
    return figures && (category !== "other" || figures.trains) ? [[category, figures]] : [];
  });
}

export function delayOf(figures: Figures): number {
  return Object.values(figures.delay_minutes).reduce((sum, minutes) => sum + minutes, 0);
}
