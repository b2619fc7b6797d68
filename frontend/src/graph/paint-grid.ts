import { DAY, HOUR, MINUTE, type Zone } from "../district/zone";
import { FONT, RULER, type Sheet } from "./sheet";

const STEP = 10 * MINUTE;

/** Every ten minutes of the line's own clock, with the time since its midnight. */
export function* ticks(
  from: number,
  to: number,
  zone: Zone,
): Generator<[time: number, ofDay: number]> {
  for (let time = from - (zone.local(from) % STEP); time <= to; time += STEP) {
    yield [time, zone.local(time) % DAY];
  }
}

function rule(
  sheet: Sheet,
  from: [number, number],
  to: [number, number],
  colour: string,
  dash: number[] = [],
) {
  const { pen } = sheet;
  const crisp = (at: number) => Math.floor(at) + 0.5;
  pen.strokeStyle = sheet.colour(colour);
  pen.lineWidth = 1;
  pen.setLineDash(dash);
  pen.beginPath();
  pen.moveTo(crisp(from[0]), crisp(from[1]));
  pen.lineTo(crisp(to[0]), crisp(to[1]));
  pen.stroke();
  pen.setLineDash([]);
}

function visibleTicks({ x, width, zone }: Sheet) {
  return ticks(Math.floor(x.invert(-60)), x.invert(width + 60), zone);
}

export function paintGrid(sheet: Sheet): void {
  const { pen, x, width, height, top } = sheet;
  const apart = x(STEP) - x(0);
  pen.fillStyle = sheet.colour("paper");
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = sheet.colour("future");
  pen.fillRect(Math.max(0, x(sheet.now)), 0, width, height);
  for (const [time, ofDay] of visibleTicks(sheet)) {
    const upright = (colour: string, dash?: number[], by = 0) =>
      rule(sheet, [x(time) + by, RULER], [x(time) + by, height], colour, dash);
    if (ofDay % HOUR === 0) {
      upright("grid-strong");
      if (apart > 16) upright("grid", [], 1);
    } else if (ofDay % (HOUR / 2) === 0) upright("grid-strong", [4, 4]);
    else if (apart > 9) upright("grid");
  }
  for (const band of sheet.axis.bands) {
    const level = (y: number, colour: string) =>
      rule(sheet, [0, top + y], [width, top + y], colour);
    pen.fillStyle = sheet.colour("band");
    pen.fillRect(0, top + band.top, width, band.bottom - band.top);
    for (const lane of band.lanes.values()) level(lane, "grid");
    level(band.top, "grid-strong");
    level(band.bottom, "grid-strong");
  }
  for (const { bands } of sheet.axis.strips.slice(1)) {
    const [junction] = bands.values();
    pen.fillStyle = sheet.colour("edge");
    pen.fillRect(0, Math.floor(top + (junction?.top ?? 0)) - 29, width, 3);
  }
}

/** The hours along the top and the now-line, painted over the threads. */
export function paintRuler(sheet: Sheet): void {
  const { pen, x, width, zone, now } = sheet;
  pen.fillStyle = sheet.colour("panel");
  pen.fillRect(0, 0, width, RULER);
  rule(sheet, [0, RULER - 1], [width, RULER - 1], "rule");
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  const every = [STEP, HOUR / 2, HOUR, 2 * HOUR].find((step) => x(step) - x(0) > 52) ?? 6 * HOUR;
  for (const [time, ofDay] of visibleTicks(sheet)) {
    if (ofDay % every || Math.abs(x(time) - x(now)) < 42) continue;
    const whole = ofDay % HOUR === 0;
    pen.font = whole ? `600 12px ${FONT}` : `10.5px ${FONT}`;
    pen.fillStyle = sheet.colour(whole ? "text" : "text-quiet");
    const clock = whole ? zone.minutes(time) : zone.minutes(time).slice(3);
    pen.fillText(ofDay ? clock : zone.day(time, sheet.language), x(time), RULER / 2 + 1);
  }
  rule(sheet, [x(now), RULER - 4], [x(now), sheet.height], "accent");
  pen.fillStyle = sheet.colour("accent");
  pen.beginPath();
  pen.roundRect(Math.floor(x(now)) - 21, 4, 43, RULER - 8, 3);
  pen.fill();
  pen.fillStyle = sheet.colour("on-accent");
  pen.font = `700 12px ${FONT}`;
  pen.fillText(zone.minutes(now), Math.floor(x(now)) + 0.5, RULER / 2 + 1);
}
