"""The deployment files against the program. No test builds the image."""

import json
import re
import shlex
import tomllib
from pathlib import Path

import pytest
import yaml
from django.core.management import get_commands, load_command_class

from noupath import configuration

ROOT = Path(__file__).parents[1]
DOCKER = ROOT / "docker"
SERVICES = yaml.safe_load((DOCKER / "compose.yaml").read_text())["services"]
IMAGE = (DOCKER / "Dockerfile").read_text()
UNITS = "".join(path.read_text() for path in sorted(DOCKER.glob("systemd/*.service")))
COMMANDS = [
    SERVICES["web"]["command"],
    SERVICES["worker"]["command"],
    SERVICES["worker"]["healthcheck"]["test"][2:],
    json.loads(re.search(r"^CMD (.*)", IMAGE, re.M)[1]),
    *map(shlex.split, re.findall(r"^ExecStart=\S+/noupath (.*)", UNITS, re.M)),
]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_each_command_exists_with_its_options_and_logs_no_password(command):
    name, *options = command
    parser = load_command_class(get_commands()[name], name).create_parser("noupath", name)
    assert getattr(parser.parse_args(options), "no_administrator", True)


def test_the_containers_reach_the_database_that_compose_makes(monkeypatch, tmp_path):
    ours, theirs = SERVICES["web"]["environment"], SERVICES["database"]["environment"]
    monkeypatch.setenv("DATABASE_URL", ours["DATABASE_URL"])
    database = configuration.database(tmp_path)
    assert database["HOST"] == "database"
    assert database["USER"] == database["NAME"] == theirs["POSTGRES_USER"]
    assert ours["PGPASSWORD"] == theirs["POSTGRES_PASSWORD"]


def test_only_the_proxy_is_exposed_and_every_service_is_watched():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["proxy"]
    assert all({"healthcheck", "restart", "volumes"} <= set(it) for it in SERVICES.values())
    assert re.findall(r"^USER (.*)", IMAGE, re.M) == ["10001"]


def test_the_example_names_every_variable_that_compose_reads():
    read = set(re.findall(r"\$\{(\w+)", (DOCKER / "compose.yaml").read_text()))
    assert read == set(re.findall(r"^(\w+)=", (DOCKER / "env.example").read_text(), re.M))


def test_the_build_context_holds_all_that_the_wheel_is_made_from():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {*wheel["packages"], *wheel["force-include"], project["project"]["readme"]}
    assert needed <= set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.M))
