import pytest
from django.core.exceptions import ValidationError

from accidents.importing.files.decoding import decode


@pytest.mark.parametrize(
    ("place", "encoding"),
    [("Волга", "cp1251"), ("Łódź", "cp1250"), ("النيل", "cp1256"), ("東京湾", "shift_jis")],
)
def test_a_foreign_code_page_draws_a_warning_until_it_is_named(place, encoding):
    text = f"Place\n{place}"
    assert "read as Windows-1252" in decode(text.encode(encoding))[1]
    assert decode(text.encode(encoding), encoding) == (text, "")


def test_an_encoding_that_passes_for_ascii_is_refused_until_it_is_named():
    data = "Place\n東京湾".encode("iso2022_jp")
    with pytest.raises(ValidationError, match="Line 2 is not"):
        decode(data)
    assert decode(data, "iso2022_jp") == ("Place\n東京湾", "")
