#!/usr/bin/python3
"""Writes references.json: small synthetic cases with the answers of scikit-learn, statsmodels and R's forecast package."""
import json
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import sklearn
import statsmodels
from sklearn.cluster import DBSCAN, KMeans
from sklearn.metrics import silhouette_score
from sklearn.neighbors import KNeighborsRegressor
from sklearn.svm import SVR
from statsmodels.formula.api import ols
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.stattools import kpss

RANDOM = np.random.default_rng(7)


def blobs(centres: int, each: int, spread: float) -> np.ndarray:
    middles = RANDOM.uniform(0, 6, (centres, 3))
    return RANDOM.permutation(np.concatenate([RANDOM.normal(middle, spread, (each, 3)) for middle in middles])).round(3)


def kmeans() -> dict:
    points = blobs(4, 12, 0.6)
    fits = {k: KMeans(k, n_init=100, random_state=0).fit(points) for k in range(2, 11)}
    silhouettes = {k: silhouette_score(points, fit.labels_) for k, fit in fits.items()}
    return {
        "points": points, "labels": fits[4].labels_, "inertia": fits[4].inertia_,
        "silhouette": silhouettes[4], "best_k": max(silhouettes, key=silhouettes.get),
    }


def dbscan() -> dict:
    points = blobs(3, 15, 0.6)
    return {"points": points} | {f"labels_{n}": DBSCAN(eps=0.75, min_samples=n).fit(points).labels_ for n in (2, 4)}


def svr() -> dict:
    rows = RANDOM.normal(size=(140, 3)).round(3)
    targets = (np.sin(2 * rows[:, 0]) + rows[:, 1] * rows[:, 2] + RANDOM.normal(0, 0.3, 140)).round(3)
    fit = SVR(C=2, epsilon=0.2, gamma=0.4, tol=1e-6).fit(rows[:120], targets[:120])
    return {"rows": rows[:120], "targets": targets[:120], "queries": rows[120:], "forecasts": fit.predict(rows[120:])}


def knn() -> dict:
    """Ten days of hours to remember and one to forecast, from six lags and 20 neighbours."""
    load = (2 + np.sin(np.arange(264) * np.pi / 12) + RANDOM.normal(0, 0.3, 264)).round(4)
    windows = np.lib.stride_tricks.sliding_window_view(load, 7)
    fit = KNeighborsRegressor(20).fit(windows[:234, :6], windows[:234, 6])
    return {"load": load, "forecasts": fit.predict(windows[234:, :6])}


def arima(differences: int) -> dict:
    """Twenty days of hours with a gap, fitted at every order up to (2, 1), then a day ahead."""
    noise = arma_generate_sample([1, -1.1, 0.45], [1, 0.5], 480, distrvs=RANDOM.standard_normal, burnin=100)
    load = (200 + (noise.cumsum() if differences else noise)).round(3)
    if not differences:
        load[100:105] = np.nan
    centred = load - np.nanmean(load)
    fits = [ARIMA(centred, order=(p, differences, q), trend="n").fit() for p in range(3) for q in range(2)]
    best = min(fits, key=lambda fit: fit.aic)
    return {
        "load": np.nan_to_num(load, nan=-1), "ar": best.arparams, "ma": best.maparams, "aic": best.aic,
        "forecasts": best.forecast(24) + np.nanmean(load), "kpss": kpss(load[~np.isnan(load)], nlags=24)[0],
    }


def seasonal() -> dict:
    """Six weeks of hours from a Monday, with a daily and a weekly season, then a day ahead."""
    hours = np.arange(6 * 168)
    noise = arma_generate_sample([1, -0.7], [1, 0.3], len(hours), scale=0.01, distrvs=RANDOM.standard_normal, burnin=100)
    drift = RANDOM.normal(0, 0.002, len(hours)).cumsum()
    load = (100 * (1 + 0.3 * np.sin(hours * np.pi / 12)) * (1 + 0.1 * np.cos(hours * np.pi / 84)) * (1 + noise + drift)).round(2)
    script = Path(__file__).with_name("forecast_package.R")
    answer = subprocess.run(["Rscript", script], input=" ".join(map(str, load)), capture_output=True, text=True, check=True)
    return {"load": load} | {name: [float(v) for v in values] for name, *values in map(str.split, answer.stdout.splitlines())}


def vanilla() -> dict:
    """400 days of hours to fit and one to forecast. The test makes the same series from the same formulas."""
    hour = np.arange(401 * 24)
    heat = 12 - 10 * np.cos(hour * np.pi / 4380) + 4 * np.sin(hour * np.pi / 12) + 3 * np.sin(hour * 0.037)
    load = 50 + hour / 2000 + 8 * np.sin(hour * np.pi / 12 + 1) - 6 * (hour // 24 % 7 > 4) + abs(heat - 15) + np.sin(hour * 1.7)
    time = pd.date_range("2024-01-08", periods=len(hour), freq="H")
    rows = pd.DataFrame({"y": load, "t": heat / 10, "n": hour / 8760, "m": time.month, "d": time.weekday, "h": time.hour})
    fit = ols("y ~ n + C(m) + C(d) * C(h) + (t + I(t**2) + I(t**3)) * (C(m) + C(h))", rows[:-24]).fit()
    return {"forecasts": fit.predict(rows[-24:]).values}


def kalman() -> dict:
    """Equations 3-10 to 3-21 of Han's thesis as full matrices. From sample 60, heavy noise lifts R off its floor."""
    time = np.arange(160)
    measured = (1 + 0.2 * np.sin(time / 9) + np.where(time < 60, 0.02, 0.7) * np.sin(time * time)).round(4)
    measured[time % 7 == 3] = 0
    phi, gamma, h = np.array([[3, -3, 1], [1, 0, 0], [0, 1, 0]]), np.full((3, 3), 0.3), np.array([[1, 0, 0]])

    def estimates(dynamic: bool) -> list:
        x, p, residues, result = np.ones((3, 1)), np.zeros((3, 3)), [], []
        for z in measured:
            r = max(np.var(residues[-50:]), 0.01) if dynamic and len(residues) >= 50 else 0.01
            r = 1e6 if dynamic and z == 0 else r
            x, p = phi @ x, phi @ p @ phi.T + 0.01 * gamma @ gamma.T
            k = p @ h.T / (h @ p @ h.T + r)
            x, p = x + k * (z - h @ x), (np.eye(3) - k @ h) @ p
            residues += [x[0, 0] - z] if z != 0 else []
            result.append(round(x[0, 0], 7))
        return result

    return {"measured": measured, "dynamic": estimates(True), "fixed": estimates(False)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    cases = {
        "versions": {"scikit-learn": sklearn.__version__, "statsmodels": statsmodels.__version__},
        "kmeans": kmeans(), "dbscan": dbscan(), "svr": svr(), "knn": knn(), "arma": arima(0), "arima": arima(1),
        "seasonal": seasonal(), "vanilla": vanilla(), "kalman": kalman(),
    }
    lines = [f'"{name}": {json.dumps(case, default=lambda value: value.tolist())}' for name, case in cases.items()]
    Path(__file__).with_name("references.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
