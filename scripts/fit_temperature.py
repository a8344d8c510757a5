"""Fit `models.solar.TEMPERATURE_FIT` and print its error.

    python scripts/fit_temperature.py NORMALS.csv

NORMALS.csv holds INMET's mean temperatures, a station a row: `jan` … `dec` and `seat_lat`.
"""

import sys

import numpy as np
import pandas as pd

months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
stations = pd.read_csv(sys.argv[1])[[*months, "seat_lat"]].dropna()
powers = np.vander(stations["seat_lat"], 3, increasing=True)
observed = stations[months].to_numpy()
fit = np.linalg.lstsq(powers, observed, rcond=None)[0].T.round(5)
error = np.abs(powers @ fit.T - observed)
print(fit.tolist())
print(f"{len(stations)} stations: RMS {np.sqrt((error**2).mean()):.2f} °C,", end=" ")
print(f"95% within {np.percentile(error, 95):.1f} °C, worst {error.max():.1f} °C")
