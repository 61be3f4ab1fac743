"""A model as a spaCy pipeline. Only this module needs spaCy.

nlp = treegraft.spacy.load("wo.model")
doc = nlp("One sentence. And another.")
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy
import spacy
from spacy.language import Language
from spacy.tokens import Doc, MorphAnalysis, Token
from spacy.vocab import Vocab

from ._inputs import File
from ._model import Model
from ._sentence import Sentence

__all__ = ["load"]

BLANK_LINE = re.compile(r"\n\s*\n")

# The word as the model reads it, where a token's text is something else: `el` for the `l` of `del`.
Token.set_extension("form", default=None, force=True)


def load(model: File | Model) -> Language:
    """A pipeline that sets sentences, lemmas, tags, features, heads and relations.

    `doc.text` is the text with its accents composed. The words of a multiword token share its
    letters, and `token._.form` has each word in full.
    """
    nlp = spacy.blank("xx")
    nlp.tokenizer = Tokenizer(nlp.vocab, model if isinstance(model, Model) else Model.load(model))
    nlp.add_pipe("treegraft")
    return nlp


@dataclass
class Piece:
    """A token for spaCy. What lies between words has no `form`."""

    text: str
    form: str | None = None
    has_space: bool = False
    starts_sentence: bool = False


@dataclass
class Tokenizer:
    """Splits running text into sentences and syntactic words."""

    vocab: Vocab
    model: Model

    def __call__(self, text: str) -> Doc:
        text = unicodedata.normalize("NFC", text)
        letters = base_letters(text)
        pieces: list[Piece] = []
        end = 0
        for sentence in self.sentences(text):
            for number, (spelling, words) in enumerate(sentence):
                start, token_end = locate(spelling, letters, end)
                add_gap(pieces, text[end:start])
                end = token_end
                pieces += map(Piece, shares(text[start:end], words), words)
                pieces[-len(words)].starts_sentence = number == 0
        add_gap(pieces, text[end:])
        # Space before the first word belongs to its sentence.
        if len(pieces) > 1 and pieces[0].form is None:
            pieces[1].starts_sentence = False

        doc = Doc(
            self.vocab,
            words=[piece.text for piece in pieces],
            spaces=[piece.has_space for piece in pieces],
            sent_starts=[piece.starts_sentence or at == 0 for at, piece in enumerate(pieces)],
        )
        for token, piece in zip(doc, pieces, strict=True):
            token._.form = piece.form or ""
        return doc

    def sentences(self, text: str) -> Iterator[list[tuple[str, list[str]]]]:
        for paragraph in BLANK_LINE.split(text):
            yield from self.model._model.split(paragraph)


def base_letters(text: str) -> str:
    """The text without its composed accents, and as long as before."""
    return "".join(unicodedata.normalize("NFD", letter)[0] for letter in text)


def locate(spelling: str, letters: str, start: int) -> tuple[int, int]:
    """Where a token next stands. The text may have more in it, such as a soft hyphen."""
    places = []
    for letter in base_letters(spelling.replace(" ", "")):
        places.append(letters.index(letter, start))
        start = places[-1] + 1
    return places[0], start


def add_gap(pieces: list[Piece], gap: str) -> None:
    if pieces and gap.startswith(" "):
        pieces[-1].has_space, gap = True, gap[1:]
    if gap:
        pieces.append(Piece(gap))


def shares(spelling: str, words: list[str]) -> list[str]:
    """A part of the spelling for each word, as spaCy cuts `gonna`; the words if it is too short."""
    if len(spelling) < len(words):
        return words
    parts = []
    for done, word in enumerate(words[:-1], 1):
        length = min(len(word), len(spelling) - (len(words) - done))
        parts.append(spelling[:length])
        spelling = spelling[length:]
    return [*parts, spelling]


@dataclass
class Parser:
    """Fills the five columns. A Doc that was made elsewhere keeps its words and sentences."""

    model: Model

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 1000) -> Iterator[Doc]:
        rest = iter(docs)
        while batch := list(islice(rest, batch_size)):
            sentences = [sentences_of(doc) for doc in batch]
            forms = [list(map(form_of, words)) for of_doc in sentences for words in of_doc]
            parses = iter(self.model.parse(forms, progress=False))
            for doc, of_doc in zip(batch, sentences, strict=True):
                annotate(doc, [(words, next(parses)) for words in of_doc])
                yield doc


@Language.factory("treegraft")
def parser(nlp: Language, name: str) -> Parser:
    if not isinstance(nlp.tokenizer, Tokenizer):
        raise TypeError("this component comes from treegraft.spacy.load(model)")
    return Parser(nlp.tokenizer.model)


def form_of(token: Token) -> str:
    """The token's word, which is empty for space."""
    return token.text.strip() if token._.form is None else str(token._.form)


def sentences_of(doc: Doc) -> list[list[Token]]:
    """The words of each sentence that has any."""
    spans = doc.sents if doc.has_annotation("SENT_START") else [doc[:]]
    return [words for span in spans if (words := list(filter(form_of, span)))]


def annotate(doc: Doc, sentences: Sequence[tuple[list[Token], Sentence]]) -> None:
    # Space hangs from the word before it, or at the start from the first word.
    first = sentences[0][0][0].i if sentences else 0
    heads = [first if token.i <= first else token.i - 1 for token in doc]
    relations = ["dep"] * len(doc)
    for token in doc:
        token.pos_, token.lemma_ = "SPACE", token.text
    has_arcs = False
    for tokens, sentence in sentences:
        for token, word in zip(tokens, sentence.words, strict=True):
            token.lemma_ = word.lemma or ""
            token.pos_ = word.upos or ""
            token.tag_ = word.xpos or word.upos or ""
            token.morph = MorphAnalysis(doc.vocab, word.feats or "")
            if word.head is not None:
                has_arcs = True
                heads[token.i] = tokens[word.head - 1].i if word.head else token.i
                relations[token.i] = (word.deprel or "dep") if word.head else "ROOT"
    if has_arcs:
        # Setting one head at a time would go over the whole Doc for each.
        offsets = numpy.array([head - at for at, head in enumerate(heads)]).astype("uint64")
        labels = numpy.array([doc.vocab.strings.add(name) for name in relations], dtype="uint64")
        columns: Any = numpy.column_stack([offsets, labels])
        doc.from_array(["HEAD", "DEP"], columns)
