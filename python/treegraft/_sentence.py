"""Sentences and pairs, which print in the field's formats and draw themselves."""

import json
import re
from collections.abc import Callable
from typing import NamedTuple

from . import _native
from .errors import UsageError


class Word(NamedTuple):
    """A line of CoNLL-U. A column that it writes as `_` is None.

    `id` and `head` count from 1, and the root's head is 0.
    """

    id: int
    form: str
    lemma: str | None
    upos: str | None
    xpos: str | None
    feats: str | None
    head: int | None
    deprel: str | None
    deps: str | None
    misc: str | None


class Phrase(NamedTuple):
    """A bracket of a phrase tree, around `sentence.words[start:end]`."""

    label: str
    start: int
    end: int


class Sentence:
    """A sentence with its tree. `str` gives CoNLL-U, or brackets for a phrase tree."""

    __slots__ = ("_has_own_id", "_parse", "_words")

    def __init__(self, parse: _native.Parse, has_own_id: bool = True) -> None:
        self._has_own_id = has_own_id
        self._parse = parse
        self._words: list[Word] | None = None

    @staticmethod
    def read(text: str) -> "list[Sentence]":
        """The sentences in a string of CoNLL-U or of brackets."""
        return sentences(_native.Parse.read(text))

    @property
    def words(self) -> list[Word]:
        """The syntactic words: `del` is `de` and `el`. `edit` changes them."""
        if self._words is None:
            self._words = [Word(id, *row) for id, row in enumerate(self._parse.words(), 1)]
        return self._words

    @property
    def text(self) -> str:
        """The sentence as it was written."""
        return self._parse.text()

    @property
    def metadata(self) -> dict[str, str]:
        """The comments of the form `# key = value`, such as `sent_id`."""
        comments = (line[1:].partition("=") for line in self._parse.comments())
        return {key.strip(): value.strip() for key, sign, value in comments if sign}

    @property
    def phrases(self) -> list[Phrase]:
        """The phrases, parents first. A dependency tree has none."""
        return [Phrase(*phrase) for phrase in self._parse.phrases()]

    def edit(self, id: int, **columns: str | int | None) -> None:
        """Change columns of the word with this id: `sentence.edit(3, head=2, deprel="obj")`.

        None empties a column. Nothing is checked or stored until `Project.correct`.
        """
        if self.phrases:
            raise UsageError("only CoNLL-U has columns to edit; correct brackets as text")
        if not 1 <= id <= len(self.words):
            raise UsageError(f"there is no word {id}; the ids go from 1 to {len(self.words)}")
        lines = [line.split("\t") for line in str(self).split("\n")]
        cells = next(cells for cells in lines if cells[0] == str(id))
        for name, value in columns.items():
            if name not in Word._fields[1:]:
                raise UsageError(f"`{name}` is none of {', '.join(Word._fields[1:])}")
            cell = "_" if value is None else str(value)
            if "\t" in cell or cell.splitlines() != [cell]:
                raise UsageError(f"{name} cannot be empty or hold a tab or a line break")
            if name == "head" and value is not None and not cell.isdecimal():
                raise UsageError("head is the id of a word, or 0 for the root")
            cells[Word._fields.index(name)] = cell
        [self._parse] = _native.Parse.read("\n".join("\t".join(cells) for cells in lines))
        self._words = None

    def draw(self, width: int = 100) -> str:
        """The tree drawn in characters, folded at `width` columns."""
        return self._parse.draw(width)

    def svg(self) -> str:
        """The tree as an SVG file."""
        return self._parse.svg()

    def _as_input(self) -> str:
        """Without a `sent_id` that only counts a list, which `correct` would take for a pair's."""
        if self._has_own_id:
            return str(self)
        return re.sub(r"^# sent_id = .*\n", "", str(self), count=1, flags=re.MULTILINE)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __len__(self) -> int:
        return len(self.words)

    def __str__(self) -> str:
        return str(self._parse)

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r}>"

    def __reduce__(self) -> "tuple[Callable[[str, bool], Sentence], tuple[str, bool]]":
        return _unpickle, (str(self), self._has_own_id)


def sentences(parses: list[_native.Parse], have_own_ids: bool = True) -> list[Sentence]:
    return [Sentence(parse, have_own_ids) for parse in parses]


def _unpickle(text: str, has_own_id: bool) -> Sentence:
    return Sentence(_native.Parse.read(text)[0], has_own_id)


class Pair:
    """A sentence, its translation and their word links. It draws both trees and the links.

    `str` gives the source, the target and the links, as in `0-0 2-1`, with tabs between.
    """

    id: int
    """Its number in the project, from 1."""
    corpus: str
    reference: str | None
    """Its verse, or the id of its row."""
    source: list[str]
    """Empty for a sentence with no translation."""
    target: list[str]
    links: list[tuple[int, int]]
    """Indices into `source` and `target`."""
    confidence: float | None
    """How far the run trusts its tree."""
    skipped: str | None
    """Why it was left out, if it was."""

    def __init__(self, pair: _native.Pair) -> None:
        self._pair = pair
        vars(self).update(json.loads(pair.fields()))
        self.links = [(source, target) for source, target in self.links]

    def draw(self, width: int = 100) -> str:
        """The pair drawn in characters, folded at `width` columns."""
        return self._pair.draw(width)

    def svg(self) -> str:
        """The pair as an SVG file."""
        return self._pair.svg()

    def _repr_svg_(self) -> str:
        return self.svg()

    def __str__(self) -> str:
        links = [f"{source}-{target}" for source, target in self.links]
        return "\t".join(" ".join(part) for part in (self.source, self.target, links))

    def __repr__(self) -> str:
        return f"<Pair {self.id} {' '.join(self.source)!r} {' '.join(self.target)!r}>"
