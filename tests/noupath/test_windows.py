"""What Windows does differently, imitated. Nothing here has run on Windows itself."""

import os
from pathlib import Path
from xml.etree import ElementTree

from noupath.cache import FileCache
from noupath.failures import outage
from noupath.management.commands import start

TASK = Path(__file__).parents[2] / "docker" / "windows" / "noupath-task.xml"


def test_a_cached_value_is_replaced_whole_and_after_its_reader_has_done(tmp_path, monkeypatch):
    def rename(source, target):
        raise FileExistsError

    def replace(source, target, real=os.replace):
        seen.append(cache.get("beat"))
        if len(seen) < 3:
            raise PermissionError
        real(source, target)

    cache, seen = FileCache(tmp_path, {}), []
    cache.set("beat", 1)
    monkeypatch.setattr(os, "rename", rename)
    monkeypatch.setattr(os, "replace", replace)
    cache.set("beat", 2)
    assert [*seen, cache.get("beat")] == [1, 1, 1, 2]


def test_only_one_process_listens(monkeypatch):
    assert start.Command()._processes({"processes": 4}) == 4
    monkeypatch.setattr(start.sys, "platform", "win32")
    assert start.Command()._processes({"processes": 4}) == 1


def test_a_missing_runtime_is_named():
    assert "Visual C++" in outage(ImportError("DLL load failed while importing _pyagrum"))


def test_the_scheduled_task_has_no_time_limit_and_runs_on_a_battery():
    task = ElementTree.parse(TASK)
    names = ["ExecutionTimeLimit", "DisallowStartIfOnBatteries", "StopIfGoingOnBatteries"]
    assert [task.findtext(f".//{{*}}{name}") for name in names] == ["PT0S", "false", "false"]
