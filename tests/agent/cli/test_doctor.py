import tomllib
from pathlib import Path

import pytest

from showtell.agent.cli import doctor
from showtell.agent.cli.main import main
from showtell.agent.voice import extra


@pytest.fixture
def extras(monkeypatch, tmp_path):
    (tmp_path / "needs_gl.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    table = {"fine": doctor.Extra("this", ("json",)), "lacking": doctor.Extra("that", ("not_installed_here",))}
    monkeypatch.setattr(doctor, "EXTRAS", table)
    return table


def test_a_missing_extra_gets_its_command_and_fails_only_if_asked_about(extras, capsys):
    assert main(["doctor"]) == 0
    fine, lacking = capsys.readouterr().out.splitlines()
    assert fine.split() == ["ok", "fine", "this"]
    assert lacking.startswith("absent") and lacking.endswith('pip install ".[lacking]"')
    assert main(["doctor", "lacking"]) == 1


def test_an_extra_that_does_not_load_names_the_system_package(extras, capsys):
    extras["broken"] = doctor.Extra("seeing", ("needs_gl",))
    assert main(["doctor"]) == 1
    assert "sudo apt install libgl1" in capsys.readouterr().out


def test_a_check_that_breaks_is_reported_and_the_rest_go_on(extras, monkeypatch, capsys):
    monkeypatch.setattr(doctor, "_further_checks", lambda *_: [("first", lambda: 1 / 0), ("second", lambda: "found")])
    assert main(["doctor", "fine"]) == 1
    _, first, second = capsys.readouterr().out.splitlines()
    assert (first.split()[0], "ZeroDivisionError" in first, second.split()[0]) == ("FAILED", True, "ok")


def test_an_unknown_extra_is_a_wrong_call(capsys):
    assert main(["doctor", "smell"]) == 2
    assert 'no extra "smell"' in capsys.readouterr().err


@pytest.mark.skipif(not extra.is_installed(), reason="needs the voice extra")
def test_missing_devices_and_models_each_get_a_line(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("SHOWTELL_MODELS", str(tmp_path))
    monkeypatch.setattr("showtell.agent.voice.devices.devices", lambda kind: [])
    assert main(["doctor", "voice"]) == 1
    failed = [line for line in capsys.readouterr().out.splitlines() if line.startswith("FAILED")]
    for remedy, lines in (("--audio", 1), ("--mute", 1), ("doctor voice --fetch", 2)):
        assert sum(remedy in line for line in failed) == lines
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not extra.is_installed(), reason="needs the voice extra")
def test_a_model_that_loads_but_cannot_run_fails(monkeypatch, capsys):
    monkeypatch.setattr("showtell.agent.voice.models.is_ready", lambda size: True)
    monkeypatch.setattr("showtell.agent.voice.models.whisper_folder", lambda size: "a folder")
    monkeypatch.setattr("showtell.agent.voice.whisper._Model", lambda *_, **__: object())
    monkeypatch.setattr("showtell.agent.voice.devices.devices", lambda kind: [])
    assert main(["doctor", "voice"]) == 1
    models = [line for line in capsys.readouterr().out.splitlines() if " model " in line]
    assert [(line.split()[0], "encode" in line) for line in models] == [("FAILED", True)] * 2


def test_every_extra_that_a_user_installs_is_checked():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for_users = {name for name in project["optional-dependencies"] if name != "dev" and not name.endswith("-tests")}
    assert set(doctor.EXTRAS) == for_users
