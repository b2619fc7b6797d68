import type { SectionShape } from "../api/types";

type Stroke = SectionShape["strokes"][number];
export type PositionOf = (id: string) => string | null | undefined;

export function lie(needs: Stroke["blade"], positionOf: PositionOf): boolean {
  return Object.entries(needs).every(([id, position]) => positionOf(id) === position);
}

/** The strokes along which the switches lead through a section; all, if they lead nowhere. */
export function strokesAlong(shape: SectionShape, positionOf: PositionOf): Stroke[] {
  const lit = new Set(
    shape.ways.filter((way) => lie(way.needs, positionOf)).flatMap((way) => way.strokes),
  );
  return lit.size ? shape.strokes.filter((_, index) => lit.has(index)) : shape.strokes;
}

/** Strokes that meet are drawn as one line, so that its corners are whole and its dashes even. */
export function pathOf(strokes: Stroke[]): string {
  const lines: Stroke["points"][] = [];
  for (const { points } of strokes.toSorted(
    (a, b) => (a.points[0]?.[0] ?? 0) - (b.points[0]?.[0] ?? 0),
  )) {
    const [x = 0, y = 0] = points[0] ?? [];
    const before = lines.find((line) => {
      const [endX = 0, endY = 0] = line.at(-1) ?? [];
      return Math.hypot(endX - x, endY - y) < 0.2;
    });
    if (before) before.push(...points.slice(1));
    else lines.push([...points]);
  }
  return lines.map((line) => `M${line.join("L")}`).join("");
}
