import re

from noupath.digits import is_bangla


def in_taka(amount: int | None) -> str:
    """Grouped in thousands, or in Bangla in lakhs and crores. Empty where it is not known."""
    if amount is None:
        return ""
    return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", str(amount)) if is_bangla() else f"{amount:,}"
