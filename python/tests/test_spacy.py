"""A model as a spaCy pipeline."""

import pickle
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from spacy import displacy
from spacy.language import Language
from spacy.tokens import Doc

import treegraft.spacy
from treegraft import Model

TREES = """# text = Vino del mar.
1 Vino venir VERB _ Tense=Past 0 root _ _
2-3 del _ _ _ _ _ _ _ _
2 de de ADP _ _ 4 case _ _
3 el el DET _ Definite=Def 4 det _ _
4 mar mar NOUN _ Number=Sing 1 obl _ SpaceAfter=No
5 . . PUNCT _ _ 1 punct _ _

# text = Vai à praia.
1 Vai ir VERB _ Tense=Pres 0 root _ _
2-3 à _ _ _ _ _ _ _ _
2 a a ADP _ _ 4 case _ _
3 a o DET _ Definite=Def 4 det _ _
4 praia praia NOUN _ Number=Sing 1 obl _ SpaceAfter=No
5 . . PUNCT _ _ 1 punct _ _
"""


@pytest.fixture(scope="module")
def model_file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("spacy")
    lines = [line if "#" in line else line.replace(" ", "\t") for line in TREES.split("\n")]
    (folder / "gold.conllu").write_text("\n".join(lines), encoding="utf-8")
    treegraft.train("dependency", folder / "gold.conllu", folder / "es.model", epochs=10)
    return folder / "es.model"


@pytest.fixture(scope="module")
def nlp(model_file: Path) -> Language:
    return treegraft.spacy.load(model_file)


def test_each_sentence_has_the_models_five_columns(nlp: Language, model_file: Path) -> None:
    texts = ["Vino del mar.", "La niña lee en la playa del sur."]
    doc = nlp(" ".join(texts))
    assert [span.text for span in doc.sents] == texts
    for span, sentence in zip(doc.sents, Model.load(model_file).parse(texts), strict=True):
        for token, word in zip(span, sentence.words, strict=True):
            head = 0 if token.head == token else token.head.i - span.start + 1
            theirs = (token._.form, token.lemma_, token.pos_, str(token.morph), head)
            assert theirs == (word.form, word.lemma, word.upos, word.feats or "", word.head)
            assert token.dep_ == (word.deprel if head else "ROOT")
    assert (doc[0].lemma_, str(doc[0].morph)) == ("venir", "Tense=Past")


def test_a_multiword_token_keeps_its_spelling_if_it_has_letters_enough(nlp: Language) -> None:
    assert [(it.text, it._.form) for it in nlp("del")] == [("de", "de"), ("l", "el")]
    assert nlp("Vai à praia.").text == "Vai aa praia."


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("", 0),
        (" \n", 1),
        ("\n  Vino  del\tmar.\r\nUna\nlínea\n\nY otra. ", 3),
        ("\ufeffVi\u00adno\u200e del mar.\n\n\u200b\n\nSí _ \0 <b>&amp;", 2),
        ("猫が寝る。犬も。", 2),
    ],
)
def test_the_text_is_kept(nlp: Language, text: str, count: int) -> None:
    doc = nlp(text)
    assert doc.text == text
    assert len(list(doc.sents)) == count


def test_displacy_draws_the_tree(nlp: Language) -> None:
    doc = nlp("Vino del mar.")
    svg = displacy.render(doc, jupyter=False, options={"collapse_punct": False})
    drawn = {text.strip() for text in ElementTree.fromstring(svg).itertext()}
    assert {"Vino", "mar", doc[0].pos_} | {it.dep_ for it in doc if it.head != it} <= drawn


def test_pipe_and_a_pickled_pipeline_give_the_same(nlp: Language) -> None:
    texts = ["Vino del mar. Sí.", "", "La niña lee.", " "]
    expected = [nlp(text).to_json() for text in texts]
    for pipeline in (nlp, pickle.loads(pickle.dumps(nlp))):
        assert [doc.to_json() for doc in pipeline.pipe(texts, batch_size=3)] == expected


def test_a_doc_from_elsewhere_keeps_its_words(nlp: Language) -> None:
    doc = nlp(Doc(nlp.vocab, words=["Vino", "del", "mar"]))
    assert [token.text for token in doc] == ["Vino", "del", "mar"]
    assert [token.dep_ for token in doc].count("ROOT") == 1


def test_a_phrase_model_gives_tags_and_sentences() -> None:
    Path("gold.ptb").write_text("(S (NP (DT The) (NN dog)) (VP (VBZ sleeps)) (. .))\n")
    model = treegraft.train("constituency", "gold.ptb", "en.model", epochs=5)
    doc = treegraft.spacy.load(model)("The dog sleeps. Yes.")
    assert (doc[1].tag_, doc[1].pos_) == ("NN", "NOUN")
    assert len(list(doc.sents)) == 2 and not doc.has_annotation("DEP")


def test_spacy_is_imported_only_when_it_is_asked_for() -> None:
    script = "import sys, treegraft; assert 'spacy' not in sys.modules; treegraft.spacy.load"
    subprocess.run([sys.executable, "-c", script], check=True)
