"""All that a kind of risk model tells the workbench. See docs/adding-a-model.md."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from django.core.files import File
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from pydantic import BaseModel

from analysis.blocks import Block, Table, format_number
from analysis.engines.errors import InputError
from analysis.engines.quantities import Quantity
from analysis.models import ModelVersion, StoredModel
from analysis.workbench.context import Context
from analysis.workbench.names import Name, Order

InputsT = TypeVar("InputsT", bound=BaseModel)
Options = Iterable[tuple[str, StrOrPromise]]


class Purpose(TextChoices):
    """The question that a kind answers, in the order in which an assessment asks them."""

    CAUSES = "causes", _("Why do accidents happen?")
    FREQUENCY = "frequency", _("How often will they happen?")
    CONSEQUENCES = "consequences", _("How bad will they be?")
    DECISIONS = "decisions", _("What should be done?")


class Outcome(NamedTuple):
    #: The numbers that scripts read and other models link to. None is "not known".
    results: Mapping[str, float | None]
    #: All else that `present` needs: dataclasses, pydantic models, NumPy values or plain data.
    output: Any = None


@dataclass(frozen=True)
class Measure:
    """What one key of the results means. Headlines stand at the top of a run's page and PDF."""

    key: str
    label: StrOrPromise
    format: str = ".3g"
    headline: bool = False
    #: Only an input of this quantity may be linked to it.
    quantity: Quantity | None = field(default=None, kw_only=True)
    #: Whether it is a count of what happened, which no change to the model can move.
    is_observed: bool = field(default=False, kw_only=True)


@dataclass(frozen=True)
class Importer(Generic[InputsT]):
    """A file format that becomes inputs. It raises `ModelError` for what it cannot read."""

    label: StrOrPromise
    suffixes: Sequence[str]
    #: Given the file and, if it is read into an existing model, that model's inputs.
    read: Callable[["File[bytes]", InputsT | None], InputsT]
    #: Given the file's first 4,096 bytes. It tells apart the kinds that share a suffix such as
    #: ".xml", and claims a file whose suffix is not known.
    recognises: Callable[[bytes], bool] | None = None
    #: Whether `read` keeps the file as a `DataFile`, so that the larger limit of size holds.
    is_data: bool = False
    #: Whether the file is about the size of its inputs, so that their limit can refuse it unread.
    is_compact: bool = False
    #: Like `read`, for a format in which one model may be several files.
    read_several: Callable[[Sequence["File[bytes]"], InputsT | None], InputsT] | None = None


@dataclass(frozen=True)
class Exporter(Generic[InputsT]):
    """A file format that inputs become, with links and the register's figures filled in."""

    key: str
    label: StrOrPromise
    suffix: str
    content_type: str
    write: Callable[[InputsT], bytes]


@dataclass(frozen=True)
class Page:
    """A kind's own tab beside a model's. The URL takes the model's slug as its one argument."""

    label: StrOrPromise
    url_name: str


@dataclass(frozen=True)
class Step:
    """One page of an editor that is taken in order."""

    label: StrOrPromise
    hint: StrOrPromise
    #: The inputs on it, with "*" for every row: "options.*.cost".
    paths: Sequence[str]

    def heading(self, number: int) -> str:
        names = {"number": format_number(number), "label": self.label}
        return _("Step %(number)s: %(label)s") % names

    def shows(self, address: str) -> bool:
        """Whether the address leads to, or into, one of its inputs."""
        steps = address.split(".")
        return not address or any(
            all(wanted in ("*", step) for wanted, step in zip(path.split("."), steps, strict=False))
            for path in self.paths
        )


@dataclass(frozen=True)
class Lever:
    """An input that a control option may act on, by a `Change` with this path."""

    path: str
    label: str
    #: Whether it is turned on, and not scaled or set.
    is_switch: bool = False
    #: Whether the path leads to a multiplier, so that a new value would not mean what it says.
    is_factor: bool = False
    #: What it is now, if it must stay a whole number.
    whole: int | None = None


@dataclass(frozen=True)
class Brief:
    """What the first page says of a model that answers the department's own question."""

    blocks: Sequence[Block]
    pages: Sequence[Page] = ()
    #: The page puts the heaviest first.
    weight: float = 0


@dataclass(frozen=True)
class Limits:
    """What a run started from the web may use."""

    seconds: int = 300
    memory_mb: int = 2048
    #: Of the inputs as JSON.
    inputs_mb: int = 5
    #: Of an uploaded `DataFile`.
    data_file_mb: int = 512


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[InputsT]):
    key: str
    label: StrOrPromise
    #: One sentence on what it tells an analyst.
    summary: StrOrPromise
    purpose: Purpose
    inputs: type[InputsT]
    #: Given inputs and a seed. It reads no database, so that a run can be repeated.
    calculate: Callable[[InputsT, int], Outcome]
    measures: Callable[[InputsT], Sequence[Measure]]
    #: Given a run's inputs and its output, read back as the type `output`.
    present: Callable[[InputsT, Any], Sequence[Block]]
    output: Any = Any

    #: The inputs of a new model. Without it the editor opens with the schema's defaults.
    starter: Callable[[], InputsT] | None = None
    #: The starter's made-up inputs. A new model, typed or imported, has them marked as assumed.
    starter_assumed: Sequence[str] = ()
    #: Completes inputs from the register or from other models, before `calculate`.
    fill: Callable[[InputsT, Context], InputsT] | None = None
    #: The slugs of the models that `fill` runs.
    draws_on: Callable[[InputsT], Iterable[str]] | None = None
    #: A quick drawing of inputs that are filled in, for the model's page and the editor.
    preview: Callable[[InputsT], Sequence[Block]] | None = None
    #: By the path of a list in the inputs, a table to list it by, with the same rows in order.
    tables: Callable[[InputsT], Mapping[str, Table]] | None = None
    importers: Sequence[Importer[InputsT]] = ()
    exporters: Sequence[Exporter[InputsT]] = ()
    pages: Sequence[Page] = ()
    #: Buttons on a run's page. Each posts to a URL that takes the run's number.
    run_actions: Callable[[Mapping[str, float | None]], Sequence[Page]] = lambda _results: ()
    #: The URL name of the kind's own editor, which takes a slug. The form stays available.
    editor: str = ""
    #: The URL name of the kind's own page for a new model, in place of the form.
    new_page: str = ""
    #: The lists that this kind's `Lookup` markers name.
    lookups: Mapping[str, Callable[[], Options]] = field(default_factory=dict)
    #: Lists that depend on the model itself. Given its inputs and links as plain, unchecked data.
    own_lookups: Mapping[str, Callable[[Any, Mapping[str, Any]], Options]] = field(
        default_factory=dict
    )
    #: Raises `InputError` before a save, for a fault that only the database can show. Given links.
    check: Callable[[InputsT, Mapping[str, Any]], None] | None = None
    #: Like `check`, for inputs that can run but do not mean what they say. A new fault is
    #: refused. One that a stored version or a file already has becomes a warning on its runs.
    objections: Callable[[InputsT, Mapping[str, Any]], Iterable[InputError]] | None = None
    #: What must be read with the results of these inputs, also in each model that draws on them.
    conditions: Callable[[InputsT], Iterable[str]] | None = None
    #: The same, where only a run's output can tell.
    output_conditions: Callable[[Any], Iterable[str]] | None = None
    #: Which inputs are missing, for a model that links to a result that is not known.
    why_unknown: Callable[[InputsT], str] | None = None
    #: The results, or some of them, soon enough for a page. It may raise `LimitError`.
    glance: Callable[[InputsT], Mapping[str, float | None]] | None = None
    #: Where the inputs, as plain unchecked data, give names and use them. A renaming follows them.
    names: Callable[[Any], Iterable[Name]] = lambda _data: ()
    #: Likewise, the lists that must be reordered together.
    orders: Callable[[Any], Iterable[Order]] = lambda _data: ()
    #: Renames what is kept outside the inputs. Given them under their old names and their new.
    on_rename: Callable[[StoredModel, Any, Any], None] | None = None
    #: For /analysis/, which opens with these. None leaves the model among the others.
    brief: Callable[[ModelVersion], Brief | None] | None = None
    #: Divides the editor into pages. Every input must be on one.
    steps: Sequence[Step] = ()
    #: What a safety study offers to act on. Without it, every number that the editor shows.
    levers: Callable[[InputsT], Iterable[Lever]] | None = None
    #: Given a result's key, the paths of inputs that take no part in it, assumed or not.
    unused_by: Callable[[InputsT, str], Iterable[str]] | None = None
    #: Whether the seed matters, and so whether a page asks for one.
    is_random: bool = False
    limits: Limits = Limits()
