"""What the counts do and do not show: intervals, changes, trends, seasons, places and rates.

Each function takes a `Timeline`, which knows the years that the sources cover in full, and gives
a result or, where the records cannot bear one, `Untested`. Both have a `sentence` to print.
"""

from analysis.inference.changes import Comparison, Trend, against_last_year, against_mean, trend
from analysis.inference.districts import ProneDistrict, ProneDistricts, prone_districts
from analysis.inference.festivals import FestivalRates, festival_rates
from analysis.inference.fn import CriterionLine, FnCurve, fn_curve
from analysis.inference.rates import (
    AnnualRate,
    ExposureRates,
    ExposureYear,
    Rate,
    annual_rate,
    exposure_rates,
    observed_rate,
    published_rate,
)
from analysis.inference.results import Untested, Verdict
from analysis.inference.seasons import Season, Seasonality, seasonality
from analysis.inference.stretches import BlackSpot, BlackSpots, black_spots
from analysis.inference.timeline import Timeline, Year

__all__ = [
    "AnnualRate", "BlackSpot", "BlackSpots", "Comparison", "CriterionLine", "ExposureRates",
    "ExposureYear", "FestivalRates", "FnCurve", "ProneDistrict", "ProneDistricts", "Rate", "Season",
    "Seasonality", "Timeline", "Trend", "Untested", "Verdict", "Year", "against_last_year",
    "against_mean", "annual_rate", "black_spots", "exposure_rates", "festival_rates", "fn_curve",
    "observed_rate", "prone_districts", "published_rate", "seasonality", "trend",
]  # fmt: skip
