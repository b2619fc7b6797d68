"""The report's tables."""

from collections.abc import Iterator
from typing import Literal

from peregon.formats.paperwork.words import Words
from peregon.formats.sheets import Cell, Sheet
from peregon.graph.report.figures import report_of
from peregon.graph.report.period import Period
from peregon.graph.report.view import Figures, Report, SpeedView
from peregon.line.norms import Category
from peregon.protocol.papers.marks import Service

ReportTable = Literal["summary", "delays", "speeds", "trains"]
Rows = Iterator[list[Cell]]

_SHARES = "departed_on_time", "ran_on_time", "delay_reduced", "ran_late", "arrived_on_time"
_SPEEDS = "Technical", "Sectional", "Coefficient"


def report_sheets(period: Period, say: Words) -> dict[ReportTable, Sheet]:
    report = report_of(period)
    summary = say.each("Category", "Count", *_SHARES, *_SPEEDS, "Delay hours")
    summary += [say("hours of", say(f"service.{service}")) for service in Service]
    summary += say.each("Mean mass", "Mean length", "Tolerance", "District", "From", "Until")
    delays = say.each("Train", "Category", "Station", "Minutes", "Service", "Recorded")
    delays += say.each("Held by", "Text")
    speeds = say.each("Category", "Direction", "Train-km", "Moving", "Hours", *_SPEEDS)
    trains = say.each("Train", "Category", "Origin", "Departed", "Destination", "Arrived")
    trains += say.each("Late in", "Late departing", "Late out", "Running", "Minutes")
    return {
        "summary": Sheet(say("Summary"), summary, _summary(report, period, say), 1),
        "delays": Sheet(say("Delays"), delays, _delays(report, period, say)),
        "speeds": Sheet(say("Speeds"), speeds, _speeds(report, say)),
        "trains": Sheet(say("Trains"), trains, _trains(report, period, say), 1),
    }


def _groups(report: Report) -> list[tuple[Category | None, Figures]]:
    return [*report["categories"].items(), (None, report["total"])]


def _summary(report: Report, period: Period, say: Words) -> Rows:
    for category, figures in _groups(report):
        minutes = figures["delay_minutes"].values()
        yield [
            say(category or "all"),
            figures["trains"],
            *(figures[name]["percent"] for name in _SHARES),  # type: ignore[literal-required]
            *_speed(figures["speed"]),
            *(round(part / 60, 2) for part in (sum(minutes), *minutes)),
            figures["mean_mass"],
            figures["mean_length"],
            report["tolerances"][category] if category else None,
            period.line.name,
            period.local(period.start),
            period.local(period.end),
        ]


def _speed(speed: SpeedView) -> list[Cell]:
    return [speed["technical"], speed["sectional"], speed["coefficient"]]


def _speeds(report: Report, say: Words) -> Rows:
    for category, figures in _groups(report):
        for way, speed in [*figures["speed_by_direction"].items(), ("both", figures["speed"])]:
            work = speed["train_km"], speed["moving_hours"], speed["hours"]
            yield [say(category or "all"), say(way), *work, *_speed(speed)]


def _delays(report: Report, period: Period, say: Words) -> Rows:
    for train in report["trains"]:
        for charge in train["charges"]:
            yield [
                train["number"],
                say(train["category"]),
                period.station_name(charge["station"]),
                charge["minutes"],
                say(f"service.{charge['service']}"),
                say("yes" if charge["recorded"] else "no"),
                charge["caused_by"],
                charge["text"],
            ]


def _trains(report: Report, period: Period, say: Words) -> Rows:
    for train in report["trains"]:
        yield [
            train["number"],
            say(train["category"]),
            period.station_name(train["origin"]),
            period.local(train["departed"]),
            period.station_name(train["destination"]),
            period.local(train["arrived"]),
            train["late_in"],
            train["late_departing"],
            train["late_out"],
            say(train["running"]) if train["running"] else None,
            sum(charge["minutes"] for charge in train["charges"]),
        ]
