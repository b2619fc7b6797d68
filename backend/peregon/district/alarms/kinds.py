"""Each kind of alarm: its priority, and its sentence in English and in Russian."""

from typing import Literal, NamedTuple


class Kind(NamedTuple):
    priority: Literal["high", "medium", "low"]
    english: str
    russian: str


KINDS = {
    "signal_passed": Kind(
        "high",
        "Train {train} has passed signal {object} at danger.",
        "Поезд {train} проехал запрещающий сигнал {object}.",
    ),
    "switch_trailed": Kind(
        "high",
        "Switch {object} lost detection under a train; it may have been trailed.",
        "Стрелка {object} потеряла контроль под поездом: возможен взрез.",
    ),
    "wrong_aspect": Kind(
        "high",
        "Signal {object} shows proceed, which the track beyond does not allow.",
        "Показание светофора {object} не соответствует состоянию пути.",
    ),
    "closed_but_signalled": Kind(
        "high",
        "{object} is closed to traffic, but route {detail} is signalled over it.",
        "{object}: движение закрыто, но открыт сигнал по маршруту {detail}.",
    ),
    "hot_axle": Kind(
        "high",
        "Train {train} has a hot axle, number {detail} ({object}).",
        "В поезде {train} нагрев буксы, ось {detail} ({object}).",
    ),
    "loss_of_shunt": Kind(
        "high",
        "Section {object} read free under train {train}.",
        "Потеря шунта на участке {object} под поездом {train}.",
    ),
    "crossing_fault": Kind(
        "high", "Crossing {object} is faulty.", "Неисправность переезда {object}."
    ),
    "post_silent": Kind(
        "high", "There is no link to post {object}.", "Нет связи с постом {object}."
    ),
    "store_down": Kind(
        "high",
        "The journal cannot be written. Routes are not set; signals can still be closed.",
        "Запись в журнал невозможна. Маршруты не задаются; светофоры можно перекрыть.",
    ),
    "buffer_full": Kind(
        "high",
        "The centre's buffer is full, so indications are no longer recorded.",
        "Буфер центра заполнен: сигналы ТС больше не записываются.",
    ),
    "power_lost": Kind(
        "high",
        "Both feeders are dead; the station is on its battery.",
        "Нет напряжения на обоих фидерах: станция питается от батареи.",
    ),
    "false_occupancy": Kind(
        "medium",
        "Section {object} reads occupied with no train.",
        "Ложная занятость участка {object}.",
    ),
    "route_stuck": Kind(
        "medium",
        "Route {detail} has not released behind its train: section {object} is still locked.",
        "Маршрут {detail} не разомкнулся за поездом: участок {object} остался замкнут.",
    ),
    "switch_undetected": Kind(
        "medium", "Switch {object} is not detected.", "Стрелка {object} не имеет контроля."
    ),
    "contradiction": Kind(
        "medium",
        "The telesignals of {object} contradict each other ({detail}), so it is unknown.",
        "Противоречивые сигналы ТС объекта {object} ({detail}): его состояние неизвестно.",
    ),
    "no_effect": Kind(
        "medium",
        "A command for {object} had no effect.",
        "Команда для {object} не выполнена.",
    ),
    "train_standing": Kind(
        "medium",
        "Train {train} has been on {object} too long.",
        "Поезд {train} слишком долго находится на {object}.",
    ),
    "red_lamp": Kind(
        "medium",
        "The red lamp of signal {object} has failed.",
        "Перегорела лампа красного огня светофора {object}.",
    ),
    "fuse_blown": Kind("medium", "A fuse has blown.", "Перегорел предохранитель."),
    "battery": Kind(
        "medium",
        "The battery's voltage is outside its limits.",
        "Напряжение батареи вне допустимых пределов.",
    ),
    "green_lamp": Kind(
        "low",
        "The green lamp of signal {object} has failed.",
        "Перегорела лампа зелёного огня светофора {object}.",
    ),
    "feeder": Kind("low", "Feeder {detail} is dead.", "Нет напряжения на фидере {detail}."),
    "current": Kind(
        "low",
        "Switch {object} drew {detail} A, which is outside its limits.",
        "Ток перевода стрелки {object} вне нормы: {detail} А.",
    ),
    "post_clock": Kind(
        "low", "The clock of post {object} is wrong.", "Часы поста {object} неверны."
    ),
}
# Said after a false occupancy, so that one cause stays one alarm.
HOLDS_ROUTE = (" It keeps route {detail} locked.", " Из-за неё не размыкается маршрут {detail}.")
