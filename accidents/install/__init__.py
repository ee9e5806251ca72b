"""Loading the register's bundled data. What was loaded once is never loaded again."""

from accidents.install.records import install_records
from accidents.install.reference import install_reference_lists


def install() -> None:
    install_reference_lists()
    install_records()
