#!/usr/bin/python3
"""Writes references.json: small synthetic cases with scikit-learn's and statsmodels' answers."""
import json
import warnings
from pathlib import Path

import numpy as np
import sklearn
import statsmodels
from sklearn.cluster import DBSCAN, KMeans
from sklearn.metrics import silhouette_score
from sklearn.neighbors import KNeighborsRegressor
from sklearn.svm import SVR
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


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    cases = {
        "versions": {"scikit-learn": sklearn.__version__, "statsmodels": statsmodels.__version__},
        "kmeans": kmeans(), "dbscan": dbscan(), "svr": svr(), "knn": knn(), "arma": arima(0), "arima": arima(1),
    }
    lines = [f'"{name}": {json.dumps(case, default=lambda value: value.tolist())}' for name, case in cases.items()]
    Path(__file__).with_name("references.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
