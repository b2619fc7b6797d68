import { computed } from "@preact/signals";
import { language } from "../preferences";

const ru = {
  title: "Воспроизведение",
  notLive: "Это запись, а не текущая обстановка. Команды невозможны.",
  superseded: "Схема на тот момент; позже она изменена.",
  toDesk: "К пульту",
  moment: "Дата и время",
  scrubber: "Время суток",
  play: "Пуск (пробел)",
  pause: "Пауза (пробел)",
  previous: "Предыдущее событие (←)",
  next: "Следующее событие (→)",
  back: "На минуту назад (Shift ←)",
  forward: "На минуту вперёд (Shift →)",
  speed: "Скорость",
  everything: "Все события",
  only: (station: string) => `только ${station}`,
  searching: "Ищем событие…",
  noEarlier: "Более ранних событий нет.",
  noLater: "Более поздних событий нет.",
  caughtUp: "Запись дошла до настоящего времени.",
  gap: {
    stopped: "Центр не работал",
    removed: "Записи удалены",
    unrecorded: "Не записано: база данных была недоступна",
    period: (start: string, end: string) => `С ${start} по ${end} состояние участка неизвестно.`,
    skip: "Пропустить",
  },
};

const en: typeof ru = {
  title: "Replay",
  notLive: "This is a recording, not the present. No command is possible.",
  superseded: "The layout of that time; it has changed since.",
  toDesk: "Back to the desk",
  moment: "Date and time",
  scrubber: "Time of day",
  play: "Play (Space)",
  pause: "Pause (Space)",
  previous: "Previous event (←)",
  next: "Next event (→)",
  back: "A minute back (Shift ←)",
  forward: "A minute on (Shift →)",
  speed: "Speed",
  everything: "All events",
  only: (station) => `only ${station}`,
  searching: "Looking for the event…",
  noEarlier: "There is no earlier event.",
  noLater: "There is no later event.",
  caughtUp: "The recording has reached the present.",
  gap: {
    stopped: "The centre was not running",
    removed: "The records have been removed",
    unrecorded: "Not recorded: the database was down",
    period: (start, end) => `From ${start} to ${end} the district's state is unknown.`,
    skip: "Skip",
  },
};

export const replayWords = computed(() => ({ ru, en })[language.value]);
