#!/usr/bin/env python3
"""Measures the figures of accuracy and performance in docs/, one backtest after another.

DATA holds the folders sgsc, london, buildings, isone, gefcom, texas and substations, each with readings.csv.gz, weather.csv.gz
and holidays.csv.
REPORTS gets each backtest's full report. One that is there already is not run again, so empty the folder after a change.
"""
import argparse
import csv
import gzip
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from statistics import fmean
from zoneinfo import ZoneInfo

# Folder, time zone, horizon, and the first day of training, the first of the test and the last.
CASES = {
    "sgsc-next": ("sgsc", "Australia/Sydney", "next", "2013-06-01", "2013-08-23", "2013-08-31"),
    "london-next": ("london", "Europe/London", "next", "2012-07-01", "2013-12-02", "2013-12-31"),
    "london-autumn": ("london", "Europe/London", "next", "2013-09-01", "2013-12-02", "2013-12-31"),
    "london-day": ("london", "Europe/London", "day", "2012-07-01", "2013-10-01", "2013-12-31"),
    "buildings-day": ("buildings", "Europe/London", "day", "2017-01-01", "2019-01-01", "2019-12-31"),
    "isone-2006": ("isone", "Etc/GMT+5", "day", "2003-03-01", "2006-01-01", "2006-12-31"),
    "isone-2010-11": ("isone", "Etc/GMT+5", "day", "2003-03-01", "2010-01-01", "2011-12-31"),
    "gefcom-2011": ("gefcom", "Etc/GMT+5", "day", "2005-01-01", "2011-01-01", "2011-12-31"),
}
# The desk's cases have weather by location, and a file meters.csv that gives each meter's.
GATE, NET = ["--issue-time=10:00", "--delay=24"], ["--channel=net"]
DESK = {
    "texas-gate": (("texas", "America/Chicago", "day", "2020-04-01", "2021-03-27", "2021-05-15"), GATE),
    "texas-week": (("texas", "America/Chicago", "7d", "2020-04-01", "2021-03-27", "2021-05-15"), GATE),
    "texas-freeze": (
        ("texas", "America/Chicago", "day", "2020-04-01", "2021-02-08", "2021-02-14"), [*GATE, "--target-weather=recorded"]
    ),
    "substations-day": (
        ("substations", "Europe/Amsterdam", "day", "2021-08-01", "2021-10-04", "2021-10-29"), ["--issue-time=10:00", *NET]
    ),
    "substations-4h": (("substations", "Europe/Amsterdam", "4h", "2021-08-01", "2021-10-04", "2021-10-29"), NET),
}
MODELS = (
    "last-value last-week week-mean empirical-mean mape-min lstm pooled-lstm cluster-lstm online-lstm rnn "
    "bpnn-t bpnn-d knn elm is-hf svr arima"
).split()
Runs = Iterator[tuple[str, str]]


def defaults() -> Runs:
    yield from ((case, model) for case in ("sgsc-next", "london-next") for model in MODELS)
    yield from (("sgsc-next", f"lstm loss={loss}") for loss in ("mae", "mape"))
    yield from (("london-day", model) for model in ("week-mean", "lstm", "pooled-lstm"))


def auto() -> Runs:
    for case in (case for case in CASES if case != "london-autumn"):
        yield from ((case, model) for model in ("auto", "gbm", "week-mean"))
    yield from ((case, "expert") for case in ("buildings-day", "isone-2006", "isone-2010-11", "gefcom-2011"))
    yield from (("london-day", f"{model} --delay=36") for model in ("auto", "week-mean"))


def desk() -> Runs:
    yield from ((case, model) for case in DESK for model in ("auto", "gbm"))


def chen() -> Runs:
    yield from ((case, "resnet-plus") for case in ("isone-2010-11", "gefcom-2011"))
    yield "isone-2006", "resnet-plus stress_test=true"
    yield "gefcom-2011", "resnet-plus intervals=native"
    for preset in ("default", "paper"):
        for structure in ("basic", "resnet", "plus"):
            yield "isone-2006", f"resnet-plus preset={preset} structure={structure} passes=0 intervals=quick"


def ryu() -> Runs:
    yield from (("buildings-day", model) for model in ("dnn", "dnn init=rbm", "snn", "dshw", "sarima", "vanilla"))
    yield from (("buildings-day", f"{model} preset=paper") for model in ("dnn", "dnn init=rbm", "snn", "dshw", "sarima"))


def speed() -> Runs:
    same_work = "lstm preset=paper lookback=6 loss=mae forecast_of_sum=false"
    yield "sgsc-next", f"{same_work} epochs=60"
    yield "sgsc-next", f"{same_work} epochs=6 engine=torch"
    for lookback in (6, 336):
        yield "london-next", f"pooled-lstm lookback={lookback} epochs=1 windows=2000"


def kong() -> Runs:
    for model in ("lstm", "bpnn-t", "knn", "elm"):
        yield from (("sgsc-next", f"{model} preset=paper lookback={steps}") for steps in (2, 6, 12))
    yield from (("sgsc-next", f"bpnn-d preset=paper days={days}") for days in (1, 2, 3))
    for loss in ("mae", "mape"):
        yield from (("sgsc-next", f"{model} preset=paper lookback=12 loss={loss}") for model in ("lstm", "bpnn-t"))


def groups() -> Runs:
    """Every grouping gets the same network and the same number of passes over all the readings."""
    pools = ("grouping=random pool_size=16", "grouping=kmeans clusters=5 cluster_on=load")
    for case in ("sgsc-next", "london-autumn"):
        for grouping in ("grouping=single", "grouping=random pool_size=10", *pools, "grouping=all"):
            yield case, f"pooled-lstm windows=0 weight_decay=0.1 forecast_of_sum=false {grouping}"
    shi = "pooled-lstm preset=paper targets=12 batch=8 forecast_of_sum=false"
    yield from (("london-autumn", f"{shi} {grouping}") for grouping in ("grouping=single", "grouping=random"))
    han = "cluster-lstm preset=paper targets=16 batch=8 forecast_of_sum=false"
    yield from (("london-autumn", f"{han} {grouping}") for grouping in pools)


def online() -> Runs:
    han = "online-lstm preset=paper targets=16 batch=8 forecast_of_sum=false"
    yield from (("london-autumn", f"{han} online={setting}") for setting in ("false", "true"))
    yield from ((case, "online-lstm eta=0.01") for case in ("sgsc-next", "london-next"))


def mape_by_year(readings: Path, forecasts: Path, zone: str) -> str:
    """Of a single series. Chen scores each year apart."""
    with gzip.open(readings, "rt") as file:
        actual = {row["timestamp"]: float(row["kwh"]) for row in csv.DictReader(file)}
    errors: dict[int, list[float]] = {}
    with forecasts.open() as file:
        for row in csv.DictReader(file):
            if row["meter_id"] != "(total)" and actual.get(row["timestamp"]):
                year = datetime.fromisoformat(row["timestamp"]).astimezone(ZoneInfo(zone)).year
                errors.setdefault(year, []).append(abs(float(row["forecast"]) / actual[row["timestamp"]] - 1))
    return " ".join(f"{100 * fmean(each):.3f}" for each in errors.values())


def backtest(executable: Path, data: Path, case: str, entry: str) -> str:
    """Returns what the command printed, and what it cost."""
    (folder, zone, horizon, train_from, test_from, test_to), conditions = DESK.get(case) or (CASES[case], [])
    model, *settings = entry.split()
    files = data / folder
    for option, name in (("attributes", "meters.csv"), ("weather-forecasts", "weather-forecasts.csv.gz")):
        if case in DESK and (files / name).exists():
            settings.append(f"--{option}={files / name}")
    with tempfile.TemporaryDirectory() as scratch:
        forecasts = Path(scratch, "forecasts.csv")
        started = time.perf_counter()
        process = subprocess.Popen([
            executable, "backtest", files / "readings.csv.gz", "--weather", files / "weather.csv.gz",
            "--holidays", files / "holidays.csv", "--timezone", zone, "--horizon", horizon, "--model", model,
            "--train-from", train_from, "--test-from", test_from, "--test-to", test_to, "--out", forecasts, *conditions,
            *(setting if setting.startswith("--") else f"--set={setting}" for setting in settings),
        ], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        report = "".join(process.stdout or [])
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(report)
        report += f"Seconds: {time.perf_counter() - started:.1f}\nPeak MB: {usage.ru_maxrss // 1024}\n"
        if test_from[:4] != test_to[:4]:
            report += f"MAPE by year: {mape_by_year(files / 'readings.csv.gz', forecasts, zone)}\n"
    return report


def figures(report: str, model: str) -> list[str]:
    def rows(name: str) -> list[list[str]]:
        return [found.split() for found in re.findall(rf"^ {name} +([-\d].+)$", report, re.MULTILINE)]

    def line(pattern: str) -> str:
        return "".join(re.findall(f"^{pattern}$", report, re.MULTILINE))

    (rmse, mae, wape, mape, bias, _), _, intervals, *_ = rows(model)
    summed, direct = rows(f"{model}, summed"), rows(f"{model}, direct")
    totals = ["".join(row[column] for row in found) for found, column in ((summed, 1), (summed, 2), (summed, 5), (direct, 2))]
    stress = " ".join(row[2] for row in rows(rf"{model}, \d °F \(.+\)"))
    cost = [line(r"Training: \S+ (\S+) s\."), line("Seconds: (.+)"), line("Peak MB: (.+)")]
    return [rmse, mae, wape, line("MAPE by year: (.+)") or mape, bias, *intervals, *totals, stress, *cost]


def main() -> None:
    suites = {suite.__name__: suite for suite in (auto, desk, chen, ryu, defaults, speed, kong, groups, online)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("executable", type=Path)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("reports", type=Path, metavar="REPORTS")
    parser.add_argument("suites", nargs="+", choices=suites)
    arguments = parser.parse_args()
    arguments.reports.mkdir(parents=True, exist_ok=True)
    print(
        "case | entry | RMSE | MAE | WAPE | MAPE | bias | pinball | Winkler 50 | Winkler 90 | cover 80 | cover 90"
        " | summed WAPE | summed MAPE | summed cover 90 | direct MAPE | MAPE under stress | training s | whole s | peak MB"
    )
    for case, entry in (run for name in arguments.suites for run in suites[name]()):
        kept = arguments.reports / f"{case} {entry}.txt"
        if not kept.exists():
            kept.write_text(backtest(arguments.executable, arguments.data, case, entry))
        print(" | ".join([case, entry, *figures(kept.read_text(), entry.split()[0])]), flush=True)


if __name__ == "__main__":
    main()
