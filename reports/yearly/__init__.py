"""The yearly report. Each module writes sections, and `write_report` binds them."""

from reports.yearly.document import Imprint, YearlyReport, as_edition, write_report

__all__ = ["Imprint", "YearlyReport", "as_edition", "write_report"]
