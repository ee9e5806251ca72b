"""What the editor's buttons do to a draft. A button's value is a verb, a colon and an address."""

import copy
import json

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.datastructures import MultiValueDict

from accidents.parsing import ParseError
from analysis.engines.errors import ModelError
from analysis.workbench.datafiles import store_data_file
from analysis.workbench.editor.draft import UPLOAD, Draft
from analysis.workbench.editor.entries import LINK, Entry, Loader, above, below, text_of
from analysis.workbench.editor.numbers import stand_in
from analysis.workbench.editor.reading import items_in
from analysis.workbench.editor.uploading import rows_from
from analysis.workbench.links import Link
from analysis.workbench.shapes import Form, shape_of

Messages = dict[str, list[str]]


def perform(draft: Draft, action: str) -> Messages:
    """Do it, and return what went wrong by address."""
    verb, _colon, address = action.partition(":")
    try:
        if verb in _VERBS:
            _VERBS[verb](draft, address)
    except LookupError:
        pass  # no page of ours has such a button
    except ParseError as error:
        return {address: [str(error)]}
    return {}


def take_uploads(
    draft: Draft, files: MultiValueDict[str, "UploadedFile[bytes]"]
) -> tuple[Messages, Messages]:
    """Read each chosen file, whatever button sent it. Returns errors and notices by address."""
    errors: Messages = {}
    notices: Messages = {}
    for name in files:
        address, file = name.removeprefix(UPLOAD), files.getlist(name)[-1]
        try:
            shape, entry = draft.at(address)
            if shape.form is Form.FILE:
                stored = store_data_file(file, draft.kind.limits.data_file_mb)
                entry.text = json.dumps(stored.model_dump())
            elif entry.rows is not None:
                entry.rows, notices[address] = rows_from(file, shape.item, draft.kind)
        except LookupError:
            continue
        except (ModelError, ValidationError) as error:
            errors[address] = getattr(error, "messages", [str(error)])
    return errors, notices


def _rows_around(draft: Draft, address: str) -> tuple[list[Entry], int]:
    draft.at(address)
    rows = draft.at(above(address))[1].rows
    if rows is None:
        raise LookupError(address)
    return rows, int(address.rpartition(".")[2])


def _add(draft: Draft, address: str) -> None:
    shape, entry = draft.at(address)
    if entry.rows is not None:
        draft.turned_to[address] = len(entry.rows)
        entry.rows.append(Loader().load(shape.item))


def _remove(draft: Draft, address: str) -> None:
    rows, number = _rows_around(draft, address)
    del rows[number]


def _duplicate(draft: Draft, address: str) -> None:
    rows, number = _rows_around(draft, address)
    rows.insert(number + 1, copy.deepcopy(rows[number]))
    draft.turned_to[above(address)] = number + 1


def _move_up(draft: Draft, address: str) -> None:
    rows, number = _rows_around(draft, address)
    rows.insert(max(number - 1, 0), rows.pop(number))


def _turn(draft: Draft, address: str) -> None:
    draft.turned_to[above(address)] = _rows_around(draft, address)[1]


def _open(draft: Draft, address: str) -> None:
    draft.at(address)
    draft.turn_to_step_of(address)
    draft.focus = address


def _split(draft: Draft, address: str) -> None:
    shape, entry = draft.at(address)
    if shape.is_series and entry.rows is None:
        entry.rows, entry.text = [Entry(item) for item in items_in(shape, entry.text)], ""


def _link(draft: Draft, address: str) -> None:
    shape, entry = draft.at(address)
    if shape.form is Form.NUMBER:
        entry.parts.setdefault(LINK, Loader().load(shape_of(Link)))


def _unlink(draft: Draft, address: str) -> None:
    draft.at(below(address, LINK))
    shape, entry = draft.at(address)
    del entry.parts[LINK]
    if entry.text == text_of(stand_in(shape)):
        entry.text = ""  # nobody gave this number


def _clear(draft: Draft, address: str) -> None:
    shape, entry = draft.at(address)
    if shape.form is Form.FILE and shape.is_optional:
        entry.text = "null"


_VERBS = {
    "add": _add,
    "remove": _remove,
    "duplicate": _duplicate,
    "up": _move_up,
    "turn": _turn,
    "open": _open,
    "step": Draft.turn_to_step,
    "split": _split,
    "link": _link,
    "unlink": _unlink,
    "clear": _clear,
}
