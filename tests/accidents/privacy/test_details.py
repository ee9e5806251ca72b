import pytest

from accidents.privacy.details import Details, details_in_contact, squeezed


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Master MD ZQX-Karim fled", "Master [***] fled"),
        ("md.zqx_karim.png", "[***].png"),
        ("Md Zqx Karimullah and Ahmd Zqx Karim", "Md Zqx Karimullah and Ahmd Zqx Karim"),
        ("Call 01700000001 or +880 1700-000001.", "Call [***] or +[***]."),
        ("ফোন ০১৭০০ ০০০০০১", "ফোন [***]"),
        ("The office has 02-9550000 and 01700000002", "The office has [***] and 01700000002"),
        ("He lived at 12 Qwv lane, Bhola", "He lived at [***], Bhola"),
    ],
)
def test_a_detail_is_found_however_it_is_punctuated(text, left):
    contacts = ["01700-000001, 029550000", "12, Qwv Lane", "Bhola"]
    details = {squeezed("Md. Zqx Karim")}.union(*map(details_in_contact, contacts))
    assert Details.of(details).redact(text) == left
