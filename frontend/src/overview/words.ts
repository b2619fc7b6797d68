import { computed } from "@preact/signals";
import { language } from "../preferences";

const ru = {
  title: "Все участки",
  district: "Участок",
  trains: "Поезда",
  late: "Опаздывают",
  alarms: "Тревоги",
  posts: "Посты",
  duty: "Дежурит",
  auto: "Автодиспетчер",
  nobody: "никто",
  worst: (minutes: number) => `до +${minutes} мин`,
  unacknowledged: (count: number) => `не квитировано: ${count}`,
  silent: "Участок не отвечает",
  lastHeard: (time: string) => `последняя связь ${time}`,
  neverHeard: "ещё не запускался",
  attention: (count: number) => `Требуют внимания: ${count}`,
  stale: (time: string) => `Данные на ${time}`,
};

const en: typeof ru = {
  title: "All districts",
  district: "District",
  trains: "Trains",
  late: "Late",
  alarms: "Alarms",
  posts: "Posts",
  duty: "On duty",
  auto: "Autodispatcher",
  nobody: "nobody",
  worst: (minutes) => `up to +${minutes} min`,
  unacknowledged: (count) => `${count} unacknowledged`,
  silent: "The district is not answering",
  lastHeard: (time) => `last heard ${time}`,
  neverHeard: "it has not run yet",
  attention: (count) => `Need attention: ${count}`,
  stale: (time) => `This is how it stood at ${time}`,
};

export const overviewWords = computed(() => ({ ru, en })[language.value]);
