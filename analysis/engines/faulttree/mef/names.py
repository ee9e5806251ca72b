"""Open-PSA's public and private names, and the one code that each gets in our tree."""

from collections import Counter
from dataclasses import dataclass

from analysis.engines.xml_files import Element

#: The names of the fault tree and the components that hold something.
Scope = tuple[str, ...]


@dataclass
class Definition:
    element: Element
    #: What a reference calls it, such as "gate".
    kind: str
    scope: Scope
    is_private: bool
    code: str

    @property
    def path(self) -> str:
        return ".".join((*self.scope, self.element["name"]))


class Names:
    def __init__(self) -> None:
        self.definitions: list[Definition] = []
        self._public: dict[str, Definition] = {}
        self._by_path: dict[str, Definition] = {}

    def define(self, element: Element, kind: str, scope: Scope, is_private: bool) -> Definition:
        name = element["name"]
        new = Definition(element, kind, scope, is_private, name)
        old = self._by_path.setdefault(new.path, new)
        if old is new and not is_private:
            old = self._public.setdefault(name, new)
        if old is not new:
            where = f" of {old.element.file}" if old.element.file != element.file else ""
            raise element.error(f"{name} is already defined on line {old.element.line}{where}.")
        self.definitions.append(new)
        return new

    def settle_codes(self) -> None:
        """A private name that is also used elsewhere gets its container's name before it."""
        uses = Counter(each.code for each in self.definitions)
        for each in self.definitions:
            if each.is_private and uses[each.code] > 1:
                each.code = "-".join((*each.scope[-1:], each.code))
                while each.code in uses:
                    each.code += "_"
                uses[each.code] = 1

    def find(self, name: str, scope: Scope) -> Definition | None:
        """Within the same container first, then as a public name or a whole path."""
        local = self._by_path.get(".".join((*scope, name)))
        return local or self._public.get(name) or self._by_path.get(name)

    def why_not_found(self, name: str) -> str:
        hidden = next((each for each in self.definitions if each.element["name"] == name), None)
        return f"is private: name it as {hidden.path}" if hidden else "is not defined"
