"""The yearly report. Each module writes sections, and `yearly_document` binds them.

`charts` holds the charts that a page can show as well.
"""

from reports.yearly.document import yearly_document

__all__ = ["yearly_document"]
