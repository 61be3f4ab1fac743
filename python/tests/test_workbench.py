"""Searching, rewriting and releasing."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import treegraft

OBJECTS = "pattern { e: V -[obj]-> O }"


@pytest.fixture
def gold(example: Path) -> list[treegraft.Sentence]:
    return treegraft.Sentence.read((example / "es-test.conllu").read_text(encoding="utf-8"))


@pytest.fixture
def checked(gold: list[treegraft.Sentence]) -> treegraft.Project:
    project = treegraft.Project("checked.db")
    project.correct(gold)
    return project


def test_find_and_count_agree_with_the_words(
    checked: treegraft.Project, gold: list[treegraft.Sentence]
) -> None:
    objects = [word for sentence in gold for word in sentence.words if word.deprel == "obj"]
    assert checked.count(OBJECTS) == len(objects) > 0
    nouns = sum(word.upos == "NOUN" for word in objects)
    assert checked.count_by(OBJECTS, "O.upos", "e.label")["NOUN", "obj"] == nouns
    assert checked.find(OBJECTS, checked=True)[0].metadata["matches"] == "V:3 O:5"
    assert checked.find("X [form=nothing]") == []
    with closing(sqlite3.connect(checked.path)) as database:
        assert len(database.execute(checked.find_sql(OBJECTS)).fetchall()) == len(objects)
    with pytest.raises(treegraft.UsageError, match="column 11"):
        checked.find("pattern { -> }")


def test_a_rewrite_changes_trees_and_makes_a_slip(checked: treegraft.Project) -> None:
    rule = OBJECTS + ' global { sent_id = "test-1" } commands { O.upos = SYM }'
    [change] = checked.rewrite(rule, dry_run=True)
    assert [change[side].words[4].upos for side in ("before", "after")] == ["NOUN", "SYM"]
    assert checked.count("X [upos=SYM]") == 0
    checked.rewrite(rule)
    suspects = [place for slip in checked.slips() for place in slip["suspects"]]
    assert any(place["sent_id"] == "test-1" and 5 in place["ids"] for place in suspects)


def test_a_release_remembers_its_keywords(checked: treegraft.Project) -> None:
    released = checked.release("UD_Spanish-Toy", genre="fiction")
    assert [part["name"] for part in released["parts"]] == ["test"]
    assert "--license" in released["missing"]
    checked.export("release", "again/UD_Spanish-Toy")
    assert "Genre: fiction\n" in Path("again/UD_Spanish-Toy/README.md").read_text(encoding="utf-8")
    with pytest.raises(treegraft.UsageError, match="colour"):
        checked.release("UD_Spanish-Toy", colour="red")
