import math

import pytest
from django.utils import translation

from analysis.blocks import format_number


@pytest.mark.parametrize(
    ("value", "format", "english", "bangla"),
    [
        (12345678, ",d", "12,345,678", "১,২৩,৪৫,৬৭৮"),
        (2021, "d", "2021", "২০২১"),
        (2.6, ",d", "3", "৩"),
        (-1234.56, ",.1f", "−1,234.6", "−১,২৩৪.৬"),
        (0.606, ".1%", "60.6%", "৬০.৬%"),
        (0.0218252, ".2e", "2.18×10⁻²", "০.০২১৮"),
        (1e-5, ".0e", "10⁻⁵", "০.০০০০১"),
        (3.2e-12, ".2g", "3.2×10⁻¹²", "৩.২×১০^−১২"),
        (0, ".2e", "0", "০"),
        (None, ",d", "–", "–"),
        (math.nan, ",d", "–", "–"),
        (math.inf, ",d", "∞", "∞"),
    ],
)
def test_numbers_are_written_in_the_active_language(value, format, english, bangla):
    with translation.override("en"):
        assert format_number(value, format) == english
    with translation.override("bn"):
        assert format_number(value, format) == bangla
