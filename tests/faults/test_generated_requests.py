"""Schemathesis makes requests, good and bad, for every operation that our OpenAPI describes."""

import json
import subprocess
import sys
from xml.etree import ElementTree

from tests.faults.clerks import file_report, id_in
from tests.fuzzing.damage import DEPTH, SEED
from tests.installations import PATIENCE_S

CHECKS = [
    *("not_a_server_error", "status_code_conformance"),
    *("content_type_conformance", "response_schema_conformance"),
]


def test_no_request_gets_a_server_error_or_an_undescribed_answer(site, tmp_path):
    site.environment["NOUPATH_REQUESTS_PER_MINUTE"] = "1000000"
    site.start("--no-worker")
    # Without keys that exist, nearly every request would end at "not found".
    (tmp_path / "schemathesis.toml").write_text(
        f'[parameters]\n"path.id" = {id_in(file_report(site, "api-first"))}\n'
        '[[operations]]\ninclude-path-regex = "/models/"\n'
        'parameters = { "path.key" = "collision-outcomes" }\n'
    )
    options = {
        "header": f"Authorization: Bearer {site.keys['token']}",
        "checks": ",".join(CHECKS),
        "phases": "examples,fuzzing",
        "max-examples": 4 * DEPTH,
        "seed": SEED,
        "generation-database": "none",
        "suppress-health-check": "all",
        "request-timeout": PATIENCE_S,
        "report-junit-path": "report.xml",
    }
    schema = f"http://127.0.0.1:{site.server.port}/api/schema/?format=json"
    ended = subprocess.run(
        [sys.executable, "-m", "schemathesis.cli", "run", schema, "--no-shrink"]
        + [f"--{name}={value}" for name, value in options.items()],
        cwd=tmp_path,
        env=site.environment | {"no_proxy": "127.0.0.1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr

    paths = json.loads(site.ask("/api/schema/?format=json").text)["paths"]
    described = {f"{method.upper()} {path}" for path in paths for method in paths[path]}
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    assert {case.get("name") for case in cases if case.find("skipped") is None} == described
