#!/usr/bin/python3
"""Works a report's tables out again from its forecasts alone, with pandas, and fails if the two differ.

Usage: check_report.py FOLDER ZONE. The folder holds the downloaded tables, forecasts-N.csv for each entry, and attributes.csv.
"""
import sys
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER, ZONE = Path(sys.argv[1]), sys.argv[2]
QUANTILES = ["p05", "p10", "p25", "p50", "p75", "p90", "p95"]
compared = 0


def table(name: str) -> pd.DataFrame:
    return pd.read_csv(FOLDER / f"{name}.csv")


def same(theirs: pd.Series, ours: pd.Series, tolerance: float = 1e-4) -> None:
    global compared
    assert sorted(theirs.index) == sorted(ours.index), (theirs, ours)
    np.testing.assert_allclose(theirs[ours.index], ours, rtol=tolerance, atol=tolerance, err_msg=str(theirs.name))
    compared += len(ours)


rows = pd.concat(map(pd.read_csv, FOLDER.glob("forecasts-*.csv")), ignore_index=True).dropna(subset=["actual"])
local = pd.to_datetime(rows.timestamp, utc=True).dt.tz_convert(ZONE)
assert (local.dt.strftime("%Y-%m-%d %H:%M") == rows.local_time).all()
assert (local.dt.normalize() == pd.to_datetime(rows.origin, utc=True)).all()
rows = rows.assign(error=rows.forecast - rows.actual, level=np.where(rows.meter_id == "(total)", "total", "meters"))
rows = rows.assign(absolute=rows.error.abs(), squared=rows.error**2)
for by, pattern in {"time of day": "%H:%M", "weekday": "%a", "month": "%b %Y", "day": "%Y-%m-%d"}.items():
    rows[by] = local.dt.strftime(pattern)
rows["attribute segment"] = rows.meter_id.map(table("attributes").set_index("meter_id").segment)
meters, total = rows[rows.level == "meters"], rows[rows.level == "total"]

errors = table("errors")
for by in ["time of day", "weekday", "month", "day", "attribute segment"]:
    given, parts = errors[errors.by == by].set_index(["entry", "level", "part"]), rows.groupby(["model", "level", by])
    same(given.readings, parts.size())
    same(given.mae_kwh, parts.absolute.mean())
    same(given.wape_percent, 100 * parts.absolute.sum() / parts.actual.sum())
    same(given.bias_percent, 100 * parts.error.sum() / parts.actual.sum())

rmse = meters.groupby(["model", "meter_id"]).squared.mean() ** 0.5
same(table("meters").set_index(["entry", "meter_id"]).rmse_kwh, rmse)
leaderboard = table("leaderboard").set_index("entry")
same(leaderboard.meters_won, rmse.unstack().idxmin().value_counts().reindex(leaderboard.index, fill_value=0))

peaks, days = table("peaks").set_index(["entry", "day"]), total.groupby(["model", "day"])
for column, name in [("actual", "peak"), ("forecast", "forecast_peak")]:
    same(peaks[f"{name}_kwh"], days[column].max())
    assert sorted(peaks[f"{name}_local_time"]) == sorted(total.local_time[days[column].idxmax()])

costs, calibration = table("costs"), table("calibration")
for bought in ["forecast", *QUANTILES]:
    given, excess = costs[costs.bought == bought].set_index("entry"), total[bought] - total.actual
    over, under = (side.clip(lower=0).groupby(total.model).sum() for side in (excess, -excess))
    same(given.cost, (given.over_price_per_mwh * over + given.under_price_per_mwh * under) / 1000)
for quantile in QUANTILES:
    given = calibration[calibration["quantile"] == quantile].set_index("entry")
    for level, part in rows[rows.actual != rows[quantile]].groupby("level"):
        same(given[f"{level}_below_percent"], 100 * (part.actual < part[quantile]).groupby(part.model).mean())

# The circular block bootstrap, with other and more random draws, so the ends agree only to a tenth of the range.
count = meters.day.nunique()
block = int(np.ceil(np.cbrt(count)))
starts = np.random.default_rng(1).integers(count, size=(10_000, -(-count // block), 1))
draws = ((starts + np.arange(block)) % count).reshape(len(starts), -1)[:, :count]


def redrawn(scored: pd.DataFrame, model: str) -> np.ndarray:
    daily = scored[scored.model == model].groupby(["day", "meter_id"]).squared
    squared, points = (sums.unstack(fill_value=0).to_numpy()[draws].sum(axis=1) for sums in (daily.sum(), daily.size()))
    return np.sqrt(squared / points).mean(axis=1)


for model, given in leaderboard.iterrows():
    for skill, scored in {"skill": meters, "total_skill": total}.items():
        low, high = np.percentile(100 * (1 - redrawn(scored, model) / redrawn(scored, "week-mean")), [2.5, 97.5])
        ends = [given[f"{skill}_low_percent"], given[f"{skill}_high_percent"]]
        np.testing.assert_allclose(ends, [low, high], atol=(high - low) / 10)

print(compared)
