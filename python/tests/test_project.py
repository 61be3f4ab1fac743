"""Adding, running, querying, exporting, correcting and aligning."""

import pickle
import subprocess
import warnings
from pathlib import Path
from xml.etree import ElementTree

import conllu
import pandas
import pytest
from nltk.translate import Alignment

import treegraft
from treegraft import InputError, Project, Sentence, TreegraftWarning, UsageError


def test_a_list_gives_the_corpus_that_its_file_does(texts: list[list[str]]) -> None:
    Path("pairs.tsv").write_text("".join(f"{a}\t{b}\n" for a, b in texts), encoding="utf-8")
    project = Project("es.db")
    assert project.add(bitext=Path("pairs.tsv"), columns=(1, 2))["is_new"]
    # A line break must not shift the later pairs.
    again = project.add((a.replace(" ", "\n", 1), b) for a, b in texts)
    assert (again["corpus"], again["is_new"], again["pairs"]) == ("pairs", False, len(texts))
    assert project.add([("Good night.", "Buenas noches.")])["is_new"]
    assert project.query("SELECT count(*) AS n FROM pairs") == [{"n": len(texts) + 1}]


@pytest.mark.parametrize(
    "second", [("a", "b", "c"), "ab", ("a", None), ("a", float("nan")), (["a"], ["b"])]
)
def test_a_bad_pair_is_named_by_its_number(second: tuple[str, str]) -> None:
    with pytest.raises(InputError, match=r"^the pairs:2: "):
        Project().add([("One.", "Uno."), second])


def test_keywords_are_checked_as_flags_are(project: Project) -> None:
    with pytest.raises(UsageError, match="epoks"):
        project.run(epoks=1)
    with pytest.raises(UsageError, match="from 0 to 20"):
        project.run(method="rca", lambda_=21)
    with pytest.raises(UsageError, match="one value"):
        project.add(bitext=["a.tsv", "b.tsv"])
    with pytest.raises(UsageError, match="add takes no --epochs"):
        project.add(bitext="a.tsv", epochs=1)
    with pytest.raises(UsageError, match="trees, links"):
        project.export("tres")
    with pytest.raises(UsageError, match="takes no bset"):
        project.export("trees", bset=3)
    assert project.run(until="align") is None


def test_errors_carry_file_and_line() -> None:
    Path("bad.ptb").write_text("(S (N a))\n(S (N b)))\n")
    Path("two.txt").write_text("a\nb\n")
    with pytest.raises(InputError) as raised:
        Project().add(source="bad.ptb", target="two.txt")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line) == ("bad.ptb", 2)
    assert str(error).startswith("bad.ptb:2: ")
    for opening in (Project, treegraft.Model.load):
        with pytest.raises(InputError, match=r"two\.txt"):
            opening("two.txt")
    assert Path("two.txt").read_text() == "a\nb\n"


def test_pandas_takes_a_query(project: Project) -> None:
    frame = pandas.DataFrame(project.query("SELECT id, target FROM pairs WHERE id <= :n", n=2))
    assert list(frame["id"]) == [1, 2]
    assert "bicicleta" in frame["target"][1]
    assert len(project.query("least-confident", top=3)) == 3
    with pytest.raises(treegraft.WorkError, match="only read"):
        project.query("DELETE FROM runs")
    with pytest.raises(UsageError, match="two columns"):
        project.query("SELECT 1 AS n, 2 AS n")


def test_exports_are_those_of_the_command(project: Project, command: str) -> None:
    printed = subprocess.check_output([command, "export", "trees", "--best=5", "--db=es.db"])
    project.export("trees", "best.conllu", best=5)
    assert Path("best.conllu").read_bytes() == printed
    assert "".join(map(str, project.trees(best=5))) == printed.decode()


def test_an_idle_project_locks_nobody_out(project: Project, command: str) -> None:
    [run] = project.status()["runs"]
    subprocess.run([command, "remove", "--run", run["name"], "--db=es.db"], check=True)
    assert project.status()["runs"] == []
    assert project.remove_corpus("pairs") == []
    assert project.status()["corpora"] == []


def test_corrections_are_stored_and_learnt_from(project: Project) -> None:
    project.model().save("before.model")
    first, second = project.suggest(2)
    first.edit(1, upos="INTJ", lemma="ay")
    [tokens] = conllu.parse(str(second))
    assert project.correct([first, tokens], as_is=True)["stored"] == 2
    stored = {it.text: it for it in Sentence.read(project.export("corrections"))}
    assert stored[first.text].words[0][2:4] == ("ay", "INTJ")

    project.run().save("after.model")
    assert Path("after.model").read_bytes() != Path("before.model").read_bytes()
    project.remove_correction(first.metadata["sent_id"])
    assert project.correction_summary()["accepted"] == 1


def test_two_annotators_are_compared_and_settled(project: Project) -> None:
    [tree] = project.suggest(1)
    with pytest.raises(InputError, match="no guess"):
        project.correct(tree)
    for name in ["awa", "bo"]:
        tree.edit(1, lemma=name)
        report = project.correct(tree, annotator=name)
    assert (report["new"], report["disagreements"]) == (1, 1)
    assert project.annotators() == ["awa", "bo"]
    [difference] = project.compare("awa", "bo")["differences"]
    assert (difference["column"], difference["values"]) == ("lemma", ["awa", "bo"])

    assert len(Sentence.read(project.export("disagreements"))) == 2
    assert project.export("drafts") == project.export("learnt") == ""
    assert project.correct(tree, annotator="bo", settle=True)["settled"] == 1
    assert project.learnt_corrections() == {"learnt": 0, "too_late": 1}
    assert project.undo()["restored"] == 1
    assert project.export("corrections") == ""


def test_own_text_is_suggested_under_its_ids(project: Project) -> None:
    Path("tale.txt").write_text("p1\tLlueve mucho. Nadie sale.\np2\tLuego sale el sol.\n")
    assert project.add(text="tale.txt", paragraphs=True)["untranslated"] == 3
    project.run()
    suggested = project.suggest(5, corpus="tale")
    assert sorted(it.metadata["sent_id"] for it in suggested) == ["p1", "p1.2", "p2"]
    assert project.pairs()[-1].source == []


def test_a_pickled_parse_is_not_taken_for_the_first_pair(project: Project) -> None:
    sentence = pickle.loads(pickle.dumps(project.model().parse("El perro verde duerme.")))
    assert project.correct(sentence, as_is=True)["new_sentences"] == 1


def test_a_cycle_is_refused_and_nothing_is_stored(project: Project) -> None:
    sound, faulty = project.suggest(2)
    faulty.edit(1, head=2)
    faulty.edit(2, head=1)
    with pytest.raises(InputError, match=r"^the sentences:\d+: "):
        project.correct([sound, faulty])
    assert project.correction_summary()["accepted"] == 0
    for id, columns in [(0, {"head": 1}), (1, {"head": -1}), (1, {"tag": 1})]:
        with pytest.raises(UsageError):
            sound.edit(id, **columns)


def test_the_aligner_works_alone(example: Path) -> None:
    english, spanish = (
        [[word.form for word in it.words] for it in Sentence.read(path.read_text(encoding="utf-8"))]
        for path in (example / "en.conllu", example / "es.conllu")
    )
    pairs = treegraft.align(zip(english, spanish, strict=True))
    assert [pair.target for pair in pairs] == spanish
    lines = [str(pair).split("\t")[2] for pair in pairs]
    assert Alignment.fromstring(lines[0]) == Alignment(pairs[0].links)
    Path("links.txt").write_text("\n".join(lines) + "\n")
    assert treegraft.evaluate(example / "links.txt", "links.txt")["aer"] < 35


def test_scoring_links_says_how_it_read_them(capsys: pytest.CaptureFixture[str]) -> None:
    Path("gold.tsv").write_text("a b\tc d\t0-0 1-1\ne f\tg h\t0-1 1-0\n")
    assert treegraft.evaluate("gold.tsv", "gold.tsv")["aer"] == 0
    assert "read the links in column 3" in capsys.readouterr().err


def test_a_pair_draws_itself(project: Project) -> None:
    pair = project.pair(2)
    drawn = set(ElementTree.fromstring(pair._repr_svg_()).itertext())
    assert {"bicycle", "bicicleta", "nsubj"} <= drawn
    with pytest.raises(treegraft.Error):
        project.pair(10**6)


def test_warnings_are_pythons(texts: list[list[str]]) -> None:
    copies = [(source, source) for source, _ in texts]
    with pytest.warns(TreegraftWarning) as heard:
        Project("a.db").add(copies, as_is=True)
    assert heard[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(TreegraftWarning):
            Project("b.db").add(copies, as_is=True)


def test_glossed_text_is_added_by_its_named_tiers(example: Path) -> None:
    Path("story.txt").write_text(
        "\\ref s1\n\\orth Ev yandı.\n\\ge house burn-PST\n\\ft It burnt.\n", encoding="utf-8"
    )
    project = treegraft.Project("tr.db")
    with pytest.raises(treegraft.InputError, match="no such tier"):
        project.add(glossed="story.txt", tiers="text=ort")
    assert project.add(glossed="story.txt", tiers="text=orth")["is_new"]
    project.run(source_treebank=example / "en.conllu", epochs=1)
    assert project.pairs()[0].target == ["Ev", "yandı", "."]


def test_a_lexicon_is_remembered_until_it_is_forgotten(project: Project) -> None:
    Path("words.csv").write_text("lemma,upos\nsu,det\n", encoding="utf-8")
    known = "SELECT count(*) AS n FROM knowledge"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TreegraftWarning)
        project.run(lexicon=Path("words.csv"), epochs=1)
        assert project.query(known) == [{"n": 1}]
        project.run(without="lexicon", epochs=1)
    assert project.query(known) == [{"n": 0}]
