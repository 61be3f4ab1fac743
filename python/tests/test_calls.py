"""Progress, Ctrl-C, threads, processes and panics, in the module and in the command."""

import io
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import treegraft
from treegraft import Model, Project, Sentence, _native
from treegraft._progress import watched

ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
unix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


class Terminal(io.StringIO):
    def isatty(self) -> bool:
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("screen", [Terminal, Notebook, io.StringIO])
def test_a_bar_is_drawn_except_in_a_log(
    screen: type[io.StringIO], texts: list[list[str]], monkeypatch: pytest.MonkeyPatch
) -> None:
    stderr = screen()
    monkeypatch.setattr(sys, "stderr", stderr)
    treegraft.align(texts, progress=False)
    assert stderr.getvalue() == ""
    treegraft.align(texts)
    assert f"{len(texts)} pairs in " in stderr.getvalue()
    assert ("\r" in stderr.getvalue()) == (screen is not io.StringIO)


def test_ctrl_c_keeps_the_work(
    finished: Project, parsed: list[tuple[Sentence, str]], monkeypatch: pytest.MonkeyPatch
) -> None:
    class Impatient(io.StringIO):
        def write(self, text: str) -> int:
            if text.startswith("import"):
                signal.raise_signal(signal.SIGINT)
            return super().write(text)

    project = Project("es.db")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(sys, "stderr", Impatient())
        project.run(parsed, epochs=100)
    assert project.query("SELECT count(*) AS n FROM pairs") == [{"n": len(parsed)}]
    assert not any(run["finished"] for run in project.status()["runs"])
    project.run(parsed, epochs=1)
    assert project.export("trees") == finished.export("trees")


@unix
def test_python_runs_during_a_call_and_can_stop_it(project: Project) -> None:
    # The timer needs the GIL, so this would never end if the query held it.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        project.query(ENDLESS)
    assert project.query("SELECT 1 AS n") == [{"n": 1}]


@unix
def test_a_forked_process_can_parse(model: Model) -> None:
    texts = ["El perro duerme."] * 50
    expected = str(model.parse(texts)[-1])

    def parse() -> None:
        assert str(model.parse(texts)[-1]) == expected

    child = multiprocessing.get_context("fork").Process(target=parse, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_a_spawned_pool_parses_with_a_pickled_model(model: Model, phrase_model: Model) -> None:
    texts = ["El perro duerme.", "La niña lee un libro."]
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        for parser in (model, phrase_model):
            parsed = pool.map_async(parser.parse, texts).get(60)
            assert list(map(str, parsed)) == [str(parser.parse(text)) for text in texts]


def test_a_panic_is_an_exception() -> None:
    with pytest.raises(treegraft.InternalError, match="out of cheese"), watched() as call:
        _native.panic(call, "out of cheese")


def test_the_command_has_the_programs_exit_statuses(command: str) -> None:
    version = subprocess.check_output([sys.executable, "-m", "treegraft", "--version"], text=True)
    assert version == f"treegraft {treegraft.__version__}\n"
    assert subprocess.run([command, "status"], check=False).returncode == 1
    assert subprocess.run([command, "stats"], check=False).returncode == 2


@unix
@pytest.mark.parametrize("is_interrupted", [True, False])
def test_the_command_ends_at_ctrl_c_and_at_a_closed_pipe(
    project: Project, command: str, is_interrupted: bool
) -> None:
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [command, "parse", "--db", project.path], stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0
    ) as child:
        assert child.stdin and child.stdout and child.stderr
        child.stdin.write(b"El perro duerme.\n")
        assert child.stdout.readline().startswith(b"#")
        if is_interrupted:
            child.send_signal(signal.SIGINT)
        else:
            child.stdout.close()
            child.stdin.write(b"El gato duerme.\n")
        assert child.wait(60) == (-signal.SIGINT if is_interrupted else 0)
        assert child.stderr.read() == b""


def test_the_tutorial_works_as_typed(command: str, capsys: pytest.CaptureFixture[str]) -> None:
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8")
    assert "\ntreegraft example corpus " in page
    subprocess.run([command, "example", "corpus"], check=True)
    blocks = [block.split("```")[0] for block in page.split("```python\n")[1:]]
    exec("\n".join(blocks), {})  # noqa: S102
    assert "\tperro\t" in capsys.readouterr().out
    assert len(Sentence.read(Path("checked.conllu").read_text(encoding="utf-8"))) == 1
