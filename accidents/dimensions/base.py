"""What a dimension is."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Expression, F, FilteredRelation, Q, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accidents.models import Accident
from accidents.models.reference import Listed

UNKNOWN = "unknown"
NOT_RECORDED = _("Not recorded")


@dataclass(frozen=True)
class Category:
    key: str
    label: StrOrPromise
    #: The values of the dimension's column that fall in this category.
    values: Sequence[Any]


@dataclass(frozen=True)
class Dimension:
    key: str
    label: StrOrPromise
    #: A field path or an expression. A value in no category is "not recorded".
    column: str | Expression
    categories: Callable[[], list[Category]]
    #: Of the first vessel, so that an accident with several vessels is still counted once.
    of_vessel: bool = False
    #: Whether tables rank the categories by count, or keep their own order.
    is_ranked: bool = False
    #: What follows "Accidents by" in a title, where the label will not do.
    noun: StrOrPromise = ""
    #: Printed under every table by this dimension, and under one that has unknowns.
    note: StrOrPromise = ""
    unknown_note: StrOrPromise = ""
    #: Where the categories have no fixed list, this reads a key or raises `ValidationError`.
    category_named: Callable[[str], Category] | None = None

    def title(self, measure: StrOrPromise = "") -> str:
        """Such as "Deaths by route class"."""
        names = {"measure": measure or _("Accidents"), "dimension": self.noun or self.label.lower()}
        return gettext("%(measure)s by %(dimension)s") % names

    @property
    def keeps_empty_rows(self) -> bool:
        # A year without records may be a year that no source covers, so it is not shown as zero.
        return not self.is_ranked and not self.category_named

    @property
    def expression(self) -> F | Expression:
        return F(self.column) if isinstance(self.column, str) else self.column

    def categories_for(self, values: Collection[Any]) -> list[Category]:
        """At least those that hold these values of the column."""
        return self.categories()

    def joined(self, accidents: QuerySet[Accident]) -> QuerySet[Accident]:
        """Make `expression` usable on the accidents."""
        if not self.of_vessel:
            return accidents
        # Positions start at 1. Asked for "= 1", SQLite passes over the index that covers the count.
        is_first = Q(vessels__position__lte=1)
        return accidents.alias(craft=FilteredRelation("vessels", condition=is_first))


def fixed(pairs: Iterable[tuple[Any, StrOrPromise]]) -> Callable[[], list[Category]]:
    categories = [Category(str(value).lower(), label, [value]) for value, label in pairs]
    return lambda: categories


def listed(model: type[Listed]) -> Callable[[], list[Category]]:
    def categories() -> list[Category]:
        rows = model._default_manager.only("slug", "name", "name_bn")
        return [Category(row.slug, str(row), [row.pk]) for row in rows]

    return categories
