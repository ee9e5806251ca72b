"""The yearly report. Each module writes sections, and `yearly_document` binds them."""

from reports.yearly.document import yearly_document

__all__ = ["yearly_document"]
