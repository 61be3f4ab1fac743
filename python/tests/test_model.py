"""Parsing, and what other programs make of the sentences."""

import json
import pickle
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import conllu
import nltk
import pytest
from udapi.core.document import Document

import treegraft
from treegraft import Model, Project, Sentence

TEXTS = ["El perro duerme en la cocina.", "¿Lee la niña (de 7 años) <b> & c?", "Sí."]


def test_a_list_is_parsed_as_the_command_parses_it(model: Model, command: str) -> None:
    model.save("es.model")
    printed = subprocess.check_output(
        [command, "parse", "--model", "es.model"], input=f"{TEXTS[0]}\n{TEXTS[2]}\n".encode()
    )
    loaded = Model.load("es.model")
    assert "".join(map(str, loaded.parse([TEXTS[0], TEXTS[2]]))) == printed.decode()
    assert loaded.parse(TEXTS[1]).words == model.parse(iter(TEXTS), threads=1)[1].words
    assert model.parse([]) == []


def test_words_and_running_text_are_parsed(model: Model) -> None:
    [sentence] = model.parse([["Nueva York", "duerme"]])
    assert [word.form for word in sentence.words] == ["Nueva York", "duerme"]
    assert model.tokenize("Sí, claro.") == ["Sí", ",", "claro", "."]
    Path("story.txt").write_text("El perro duerme. La niña lee.\n", encoding="utf-8")
    sentences = model.parse_file("story.txt", paragraphs=True)
    assert [sentence.text for sentence in sentences] == ["El perro duerme.", "La niña lee."]


def test_conllu_udapi_and_nltk_read_dependency_trees(model: Model) -> None:
    for text, sentence in zip(TEXTS, model.parse(TEXTS), strict=True):
        ours = [(word.form, word.upos, word.head, word.deprel) for word in sentence.words]
        [tokens] = conllu.parse(str(sentence))
        words = [token for token in tokens if isinstance(token["id"], int)]
        assert [(it["form"], it["upos"], it["head"], it["deprel"]) for it in words] == ours
        assert tokens.metadata == sentence.metadata
        assert sentence.text == text

        document = Document()
        document.from_conllu_string(str(sentence))
        assert [(it.form, it.upos, it.parent.ord, it.deprel) for it in document.nodes] == ours

        rows = [line for line in str(sentence).splitlines() if line.split("\t")[0].isdecimal()]
        graph = nltk.DependencyGraph(rows, cell_separator="\t", top_relation_label="root")
        assert graph.root["word"] == next(form for form, _, head, _ in ours if head == 0)


def test_nltk_reads_phrase_trees(phrase_model: Model) -> None:
    sentence = phrase_model.parse(TEXTS[0])
    tree = nltk.Tree.fromstring(str(sentence))
    assert tree.pos() == [(word.form, word.upos) for word in sentence.words]
    theirs = [(it.label(), it.leaves()) for it in tree.subtrees(lambda it: it.height() > 2)]
    forms = tree.leaves()
    ours = [(label, forms[start:end]) for label, start, end in sentence.phrases]
    assert ours and ours == [phrase for phrase in theirs if phrase[0] != "ROOT"]
    awkward = phrase_model.parse(TEXTS[1])
    assert len(nltk.Tree.fromstring(str(awkward)).leaves()) == len(awkward)


def test_sentences_draw_themselves_and_pickle(model: Model, phrase_model: Model) -> None:
    for sentence in (model.parse(TEXTS[1]), phrase_model.parse(TEXTS[1])):
        drawn = set(ElementTree.fromstring(sentence._repr_svg_()).itertext())
        assert {word.form for word in sentence.words} <= drawn
        assert "niña" in sentence.draw()
        assert str(pickle.loads(pickle.dumps(sentence))) == str(sentence)


def test_scores_are_those_of_the_command(project: Project, example: Path, command: str) -> None:
    gold = example / "es-test.conllu"
    printed = subprocess.check_output([command, "eval", gold, "--raw", "--json", "--db", "es.db"])
    scores = project.evaluate(gold, raw=True)
    assert "las_conll18" in scores
    assert scores.items() <= json.loads(printed).items()
    model = project.model()
    assert model.evaluate(gold, raw=True) == scores
    guesses = model.parse_file(gold, retag=True)
    assert treegraft.evaluate(gold, guesses)["uas"] == model.evaluate(gold, retag=True)["uas"]
    assert treegraft.evaluate(gold, gold)["las"] == 100
    assert treegraft.evaluate(gold, gold)["edits"] == 0


def test_lemmas_and_features_are_learnt() -> None:
    Path("gold.conllu").write_text("1\tfue\tir\tVERB\t_\tTense=Past\t0\troot\t_\t_\n\n")
    [word] = treegraft.train("dependency", "gold.conllu", "es.model", epochs=1).parse("Fue").words
    assert (word.lemma, word.feats) == ("ir", "Tense=Past")


@pytest.mark.parametrize("text", ["", " ", "\0", "a\nb\tc", "_", "# x", "\u202e(", "\U0010ffff"])
def test_odd_text_gives_one_sentence(model: Model, phrase_model: Model, text: str) -> None:
    assert len(conllu.parse(str(model.parse(text)))) == 1
    for sentence in (model.parse(text), phrase_model.parse(text)):
        assert len(Sentence.read(str(sentence))) == 1
        assert ElementTree.fromstring(sentence.svg()).tag.endswith("svg")


def test_bad_sentences_are_refused(model: Model) -> None:
    with pytest.raises(treegraft.InputError) as raised:
        model.parse(["Sí.", "no " * 100_000])
    assert raised.value.line == 2
    with pytest.raises(TypeError):
        model.parse(["Sí.", float("nan")])  # type: ignore[arg-type]
    with pytest.raises(UnicodeError):
        model.parse("\ud800")
