import pytest
from django.db import connection


@pytest.mark.parametrize(
    ("options", "expected"), [("", ("1.1", "off")), ("-c random_page_cost=3", ("3", "off"))]
)
def test_the_planner_is_advised_only_where_nobody_has_chosen(postgresql, db, options, expected):
    other = connection.copy()
    other.settings_dict["OPTIONS"]["options"] = options
    try:
        with other.cursor() as cursor:
            cursor.execute("SELECT current_setting('random_page_cost'), current_setting('jit')")
            assert cursor.fetchone() == expected
    finally:
        other.close()
