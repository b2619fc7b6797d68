import { expect, test } from "vitest";
import { around, overlap, takeRoom } from "./room";

test("tags for one point keep off the track, off each other and inside the picture", () => {
  const track = [0, 35, 400, 45];
  const taken = [track];
  const boxes = [1, 2, 3, 4].map(() =>
    around(takeRoom([10, 40], 80, 13, taken, [0, 0, 400, 100]), 80, 13),
  );
  for (const [index, box] of boxes.entries()) {
    expect([track, ...boxes.slice(0, index)].some((other) => overlap(box, other))).toBe(false);
    expect(Math.min(...box)).toBeGreaterThanOrEqual(0);
  }
});
