"""The example corpus and two small models, made by the installed wheel."""

import shutil
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest

import treegraft

PAIRS = 60

# A shell starts a background job with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TREEGRAFT_CACHE", str(tmp_path / "cache"))


@pytest.fixture(scope="session")
def command() -> str:
    path = shutil.which("treegraft", path=sysconfig.get_path("scripts"))
    assert path is not None
    return path


@pytest.fixture(scope="session")
def example(command: str, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("example")
    subprocess.run([command, "example", folder], check=True, capture_output=True)
    return folder


@pytest.fixture(scope="session")
def texts(example: Path) -> list[list[str]]:
    lines = (example / "raw.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines[:PAIRS]]


@pytest.fixture(scope="session")
def parsed(example: Path, texts: list[list[str]]) -> list[tuple[treegraft.Sentence, str]]:
    """English dependency trees, each with its translation."""
    trees = treegraft.Sentence.read((example / "en.conllu").read_text(encoding="utf-8"))
    return [(tree, target) for tree, (_, target) in zip(trees, texts, strict=False)]


@pytest.fixture(scope="session")
def finished(
    parsed: list[tuple[treegraft.Sentence, str]], tmp_path_factory: pytest.TempPathFactory
) -> treegraft.Project:
    project = treegraft.Project(tmp_path_factory.mktemp("project") / "es.db")
    project.run(parsed, epochs=1)
    return project


@pytest.fixture
def project(finished: treegraft.Project) -> treegraft.Project:
    """A copy of the finished project, which a test may change."""
    return treegraft.Project(shutil.copy(finished.path, "es.db"))


@pytest.fixture(scope="session")
def model(finished: treegraft.Project) -> treegraft.Model:
    return finished.model()


@pytest.fixture(scope="session")
def phrase_model(example: Path, tmp_path_factory: pytest.TempPathFactory) -> treegraft.Model:
    output = tmp_path_factory.mktemp("phrases") / "es.model"
    return treegraft.train("constituency", example / "es-train.ptb", output, epochs=1)
