"""Models: loading, training and parsing."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, overload

from . import _native
from ._inputs import File
from ._progress import watched
from ._sentence import Sentence, sentences

# Parsing in a loop should print nothing.
QUIET_SECONDS = 1.0


class Model:
    """A tokeniser, a tagger and a parser. It needs no project.

    Threads can share one, and it can be pickled for other processes.
    """

    def __init__(self, model: _native.Model) -> None:
        if not isinstance(model, _native.Model):
            raise TypeError("a model comes from Model.load(path) or Project.run()")
        self._model = model

    @staticmethod
    def load(path: File) -> "Model":
        """Read a file from `save`, `treegraft train` or `treegraft export model`."""
        with watched() as call:
            return Model(_native.Model.load(call, path))

    def save(self, path: File) -> None:
        """Write the model to a file, whole or not at all."""
        with watched() as call:
            self._model.save(call, path)

    def tokenize(self, text: str) -> list[str]:
        """The words of one sentence."""
        return self._model.tokenize(text)

    # A string is also an iterable of strings.
    @overload
    def parse(  # type: ignore[overload-overlap]
        self, text: str, *, threads: int | None = None, progress: bool = True
    ) -> Sentence: ...

    @overload
    def parse(
        self,
        text: Iterable[str] | Iterable[Sequence[str]],
        *,
        threads: int | None = None,
        progress: bool = True,
    ) -> list[Sentence]: ...

    def parse(
        self,
        text: str | Iterable[str] | Iterable[Sequence[str]],
        *,
        threads: int | None = None,
        progress: bool = True,
    ) -> Sentence | list[Sentence]:
        """Parse one sentence, or a list of them on all cores.

        In a list, the sentences are all text, or all lists of words.
        """
        if isinstance(text, str):
            return self.parse([text], threads=threads, progress=False)[0]
        items = list(text)
        texts = [item for item in items if isinstance(item, str)]
        with watched(progress, threads, delay=QUIET_SECONDS) as call:
            if len(texts) == len(items):
                parses = self._model.parse(call, texts)
            elif all(isinstance(item, list | tuple) for item in items):
                parses = self._model.parse_words(call, [list(item) for item in items])
            else:
                raise TypeError("the sentences must all be strings, or all lists of words")
        return sentences(parses, have_own_ids=False)

    def parse_file(
        self,
        path: File,
        *,
        tokenized: bool = False,
        paragraphs: bool = False,
        retag: bool = False,
        encoding: str | None = None,
        threads: int | None = None,
    ) -> list[Sentence]:
        """Parse a file as `treegraft parse` does: lines, running text, USFM, CoNLL-U or brackets."""
        with watched(threads=threads) as call:
            parses = self._model.parse_file(call, path, encoding, tokenized, paragraphs, retag)
        return sentences(parses)

    def evaluate(
        self,
        gold: File,
        *,
        raw: bool = False,
        retag: bool = False,
        max_length: int | None = None,
        encoding: str | None = None,
    ) -> dict[str, float]:
        """Score the model on gold trees, under the names of `treegraft eval --json`.

        It is given the gold words and tags; with `retag` the words; with `raw` only the text.
        """
        scorer = _native.Gold(gold, raw=raw, retag=retag, max_length=max_length, encoding=encoding)
        with watched() as call:
            return dict(scorer.score_model(call, self._model))

    def __reduce__(self) -> "tuple[Callable[[bytes], Model], tuple[bytes]]":
        return _unpickle, (self._model.to_bytes(),)


def _unpickle(content: bytes) -> Model:
    return Model(_native.Model.from_bytes(content))


def train(
    kind: Literal["tagger", "dependency", "constituency"],
    treebank: File | Iterable[File],
    output: File,
    *,
    epochs: int | None = None,
    seed: int | None = None,
    encoder: File | None = None,
    encoding: str | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> Model:
    """Train a model on treebank files, and write it to `output`.

    After Ctrl-C, the same call goes on from its checkpoint.
    """
    files = [treebank] if isinstance(treebank, str | os.PathLike) else list(treebank)
    with watched(progress, threads) as call:
        _native.train(call, kind, files, output, encoding, seed, epochs, encoder)
    return Model.load(output)
