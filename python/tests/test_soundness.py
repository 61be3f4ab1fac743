"""Unsound input and damaged files."""

import subprocess
import sys
from pathlib import Path

import pytest

from treegraft import Project, TreegraftWarning, WorkError


def test_swapped_sides_are_refused_unless_taken_as_they_are(texts: list[list[str]]) -> None:
    project = Project("es.db")
    project.add((a, b) for a, b in texts)
    swapped = [(b, a) for a, b in texts]
    with pytest.raises(WorkError, match="look swapped"):
        project.add(swapped)
    with pytest.warns(TreegraftWarning, match="look swapped"):
        project.add(swapped, as_is=True)
    assert [len(corpus["warnings"]) for corpus in project.status()["corpora"]] == [0, 1]


def test_check_finds_damage_and_mends_it(texts: list[list[str]]) -> None:
    project = Project("es.db")
    project.add((a, b) for a, b in texts)
    project.align()
    assert project.check() == []
    damage = "db = sqlite3.connect('es.db'); db.execute('DELETE FROM links'); db.commit()"
    subprocess.run([sys.executable, "-c", f"import sqlite3; {damage}"], check=True)
    [fault] = project.check()
    assert "(align) is damaged" in fault
    assert project.check(repair=True) == []


def test_documents_are_paired_by_sentence(texts: list[list[str]]) -> None:
    Path("en.txt").write_text(" ".join(a for a, _ in texts), encoding="utf-8")
    Path("es.txt").write_text(" ".join(b for _, b in texts[10:]), encoding="utf-8")
    added = Project("es.db").add(source="en.txt", target="es.txt", documents=True)
    assert len(texts) - 20 < added["pairs"] <= len(texts) - 10
