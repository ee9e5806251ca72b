from accidents.importing.sources import empty_years
from accidents.models import Source


def test_a_selection_is_complete_for_no_year(db):
    press = Source.objects.get(slug="press")
    assert empty_years(press) == []
    press.is_selection = False
    assert 1987 in empty_years(press)  # the list goes from 1986 to 1999
