"""Loading the register's bundled data. What was loaded once is never loaded again."""

from accidents.install.causes import install_cause_words
from accidents.install.press import add_press_details
from accidents.install.records import install_records
from accidents.install.reference import install_reference_lists


def install() -> None:
    install_reference_lists()
    install_cause_words()
    install_records()
    add_press_details()
