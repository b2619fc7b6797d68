/** Which alarms concern whom, and where each one is. */

import type { Alarm } from "../api/types";
import type { Target } from "../controls/controls";
import type { District } from "../district/district";

export const isShelved = (alarm: Alarm) => alarm.shelved_until !== null;
export const isCalling = (alarm: Alarm) => !alarm.acknowledged_by && !isShelved(alarm);

/** A station has its own alarms, its post's, the centre's, and those of the lines on either side. */
export function alarmsAt(district: District, station?: string | null): Alarm[] {
  const { picture, catalogue } = district;
  if (!station) return picture.alarms.value;
  const post = catalogue.stations.get(station)?.post;
  return picture.alarms.value.filter((alarm) =>
    alarm.object
      ? alarm.station === station || catalogue.stationsBeside(alarm.object).includes(station)
      : alarm.station === station || alarm.post === post || alarm.post === null,
  );
}

/** The object that is in alarm, or else the station whose post is. */
export function placeOfAlarm(alarm: Alarm, { catalogue }: District): Target | null {
  const id = alarm.object ?? alarm.station ?? catalogue.stationsOn(alarm.post ?? "")[0]?.id;
  if (!id) return null;
  return { kind: catalogue.stations.has(id) ? "station" : "object", id };
}

/** A hot axle leaves with its train, so the train comes first for as long as it is here. */
export function targetOfAlarm(alarm: Alarm, district: District): Target | null {
  const place = placeOfAlarm(alarm, district);
  const kind = district.catalogue.objects.get(alarm.object ?? "")?.kind;
  const followsTrain = !kind || kind === "detector" || kind === "line_track";
  return followsTrain && alarm.train && district.picture.trains.value[alarm.train]
    ? { kind: "train", id: alarm.train }
    : place;
}
