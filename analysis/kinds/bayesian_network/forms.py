"""What a node is, apart from its table."""

import hashlib
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accidents.dimensions import DIMENSIONS
from analysis.engines.bayes import Network, Node
from analysis.engines.bayes.model import METHODS
from analysis.engines.keys import LONGEST_KEY, LONGEST_LABEL
from analysis.kinds.bayesian_network.grid import shown_as
from analysis.workbench.names import reworded
from analysis.workbench.problems import validate

NEW_STATE = "-"


def lines_of(text: str) -> list[str]:
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


class LinesField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 3})

    def clean(self, value: Any) -> list[str]:
        return lines_of(super().clean(value))

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value


class NodeForm(forms.Form):
    label = forms.CharField(label=_("Name"), max_length=LONGEST_LABEL, required=False)
    code = forms.CharField(
        label=_("Key"),
        help_text=_("One word, by which scripts and other models name the node."),
        max_length=LONGEST_KEY,
    )
    states = LinesField(label=_("States"), help_text=_("One a line."))
    adverse = forms.CharField(
        label=_("Adverse state"),
        help_text=_("The worst of them, for sensitivity and the validity axioms."),
        required=False,
        widget=forms.Select,
    )
    is_target = forms.BooleanField(label=_("Its adverse state is the target"), required=False)
    parents = forms.MultipleChoiceField(
        label=_("Parents"), required=False, widget=forms.CheckboxSelectMultiple
    )
    method = forms.ChoiceField(
        label=_("Table"), choices=[(key, _(label)) for key, label in METHODS.items()]
    )
    dimension = forms.ChoiceField(
        label=_("In the register"),
        choices=[("", "–"), *((key, each.label) for key, each in DIMENSIONS.items())],
        required=False,
    )
    categories = LinesField(
        label=_("Categories"),
        help_text=_(
            "A line for each state, with its categories parted by commas, or * for all the others."
            " Leave it blank if the states are named as the categories are."
        ),
        required=False,
    )
    is_assumed = forms.BooleanField(label=_("This table is assumed"), required=False)

    def __init__(self, data: Any, network: Network, node: Node | None, is_assumed: bool) -> None:
        initial = node.model_dump() if node else {"method": "table"}
        initial |= {"is_target": node and network.target == node.code, "is_assumed": is_assumed}
        super().__init__(data and data.copy(), initial=initial, label_suffix="")
        self.network, self.node = network, node
        self.fields["code"].disabled = bool(node)
        others = [(each.code, each.name) for each in network.nodes if each is not node]
        self.fields["parents"].choices = others  # type: ignore[attr-defined]
        self._offer(node.states if node else [])
        self._ask_origins(lines_of(data.get("states", "")) if data else [])
        ticked = data.getlist("parents") if data else node.parents if node else []
        weights = dict(zip(node.parents, node.weights, strict=False)) if node else {}
        for code, name in others:
            if code in ticked:
                self.fields[f"weight_{code}"] = forms.FloatField(
                    label=_("Weight of “%(parent)s”") % {"parent": name},
                    initial=weights.get(code),
                    min_value=0,
                    required=False,
                    widget=forms.TextInput,
                )

    def _offer(self, states: list[str]) -> None:
        self.fields["adverse"].widget.choices = [("", "–"), *((state, state) for state in states)]

    def _ask_origins(self, states: list[str]) -> None:
        """Where it is not clear which old state a new name stands for, ask instead of guessing."""
        old = self.node.states if self.node else []
        self._known = {state: state for state in old if state in states} | reworded(old, states)
        lost = [state for state in old if state not in self._known]
        self._asked = {
            f"was_{hashlib.sha256(state.encode()).hexdigest()[:12]}": state
            for state in states
            if lost and state not in self._known.values()
        }
        numbered = [(str(old.index(state)), state) for state in lost]
        for name, state in self._asked.items():
            self.fields[name] = forms.ChoiceField(
                label=_("What was “%(state)s” called before?") % {"state": state},
                choices=[("", _("Choose")), *numbered, (NEW_STATE, _("It is a new state"))],
                error_messages={"required": _("Say which, so that its probabilities go with it.")},
            )

    def origin_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._asked]

    def clean(self) -> dict[str, Any]:
        #: What each stored state is now called. One that was removed is left out.
        self.names = dict(self._known)
        for name, state in self._asked.items():
            if self.node and (number := self.cleaned_data.get(name, NEW_STATE)) != NEW_STATE:
                if (was := self.node.states[int(number)]) in self.names:
                    self.add_error(name, _("Another state was called this."))
                self.names[was] = state
        return self.cleaned_data

    def weight_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("weight_")]

    def clean_code(self) -> str:
        code: str = self.cleaned_data["code"]
        if not self.node and code in self.network.by_code:
            raise forms.ValidationError(_("This key is already in use."))
        return code

    def to_node(self) -> Node:
        """Raises `InvalidInputsError`, whose paths are this form's fields."""
        given = self.cleaned_data
        states, kept = given["states"], self.node.parents if self.node else []
        adverse = shown_as(self.data, states, self.names).get(given["adverse"], given["adverse"])
        adverse = adverse if adverse in states else ""
        self._offer(states)
        self.data["adverse"] = adverse  # type: ignore[index]
        # The parents that stay keep their order, and so the table keeps its rows'.
        parents = [
            code for code in dict.fromkeys([*kept, *given["parents"]]) if code in given["parents"]
        ]
        weights = [given[f"weight_{code}"] for code in parents]
        plain = {
            name: given[name] for name in ("code", "label", "method", "dimension", "categories")
        }
        plain |= {"states": states, "adverse": adverse, "parents": parents}
        if self.node and given["categories"] == self.node.categories != []:
            # The lines were not retyped, so they move with their states.
            lines = dict(
                zip(map(self.names.get, self.node.states), given["categories"], strict=True)
            )
            plain["categories"] = [lines[state] for state in states if state in lines]
        if given["method"] == "weighted-sum":
            plain["weights"] = [weight for weight in weights if weight is not None]
        return validate(Node, plain)
