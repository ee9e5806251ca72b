"""The pinned files that `./run` installs, against pyproject.toml. `.ci/pin` mends a failure."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
WANTED = {
    "requirements.txt": PROJECT["project"]["dependencies"],
    **{f"requirements-{name}.txt": group for name, group in PROJECT["dependency-groups"].items()},
}


@pytest.mark.parametrize("file", WANTED)
def test_every_dependency_is_pinned_to_a_version_that_the_project_allows(file):
    lines = [line for line in (ROOT / file).read_text().splitlines() if not line.startswith("#")]
    pins = [(pin.name, str(pin.specifier).removeprefix("==")) for pin in map(Requirement, lines)]
    for wanted in map(Requirement, WANTED[file]):
        versions = [version for name, version in pins if name == canonicalize_name(wanted.name)]
        assert versions, wanted
        assert all(version in wanted.specifier for version in versions), wanted
