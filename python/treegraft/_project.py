"""Projects: adding corpora, running, correcting and reading the results."""

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, overload

from . import _native
from ._inputs import File, Flag, Pairs, Trees, as_flags, pair_files, scratch_folder, trees_file
from ._model import Model
from ._progress import watched
from ._sentence import Pair, Sentence, sentences
from .errors import UsageError

# The keywords that set the pace of a call. They change no result.
PACE = ("progress", "threads", "batch", "checkpoint_every")


class Project:
    """A project file, which is created if it is missing.

    It is open only during a call, so there is nothing to close, and the `treegraft` command can
    work on it meanwhile. `run` arguments name a run; the default is the latest to finish.
    """

    def __init__(self, path: File = "treegraft.db") -> None:
        self.path = Path(path).absolute()
        with watched() as call:
            self._project = _native.Project(call, self.path)

    def __repr__(self) -> str:
        return f"Project({str(self.path)!r})"

    def add(self, pairs: Pairs | None = None, **flags: Flag) -> dict[str, Any]:
        """Add a corpus, from the flags of `treegraft add` or from a list of (source, target).

        A side in `pairs` is text, a list of words or a Sentence. Adding the same again changes
        nothing. `text=FILE` adds sentences with no translation, and `glossed=FILE` interlinear
        text. Returns `corpus`, `is_new`,
        the number of `pairs`, the usable ones that are `untranslated`, and those `skipped`.
        """
        with job(pairs, flags) as (call, typed):
            return loads(self._project.add(call, typed))

    def align(self, pairs: Pairs | None = None, **flags: Flag) -> dict[str, Any]:
        """Add a corpus if one is given, and align those without links, as `treegraft align` does."""
        with job(pairs, flags) as (call, typed):
            return loads(self._project.align(call, typed))

    @overload
    def run(
        self,
        pairs: Pairs | None = None,
        *,
        until: None = None,
        gold: File | None = None,
        **flags: Flag,
    ) -> Model: ...

    @overload
    def run(
        self, pairs: Pairs | None = None, *, until: str, gold: File | None = None, **flags: Flag
    ) -> Model | None: ...

    def run(
        self,
        pairs: Pairs | None = None,
        *,
        until: str | None = None,
        gold: File | None = None,
        **flags: Flag,
    ) -> Model | None:
        """Do the work that is missing, with the flags of `treegraft run`, and return the model.

        With no flags it repeats the latest run, and so learns from new corrections. After Ctrl-C
        the same call goes on from where it stopped. A run that stops at `until` gives None.
        """
        with job(pairs, {**flags, "until": until}) as (call, typed):
            model = self._project.run(call, typed, gold)
        return None if model is None else Model(model)

    def model(self, run: str | None = None) -> Model:
        """The model of a finished run."""
        with watched() as call:
            return Model(self._project.model(call, run))

    def query(self, sql: str, /, **parameters: str | float) -> list[dict[str, Any]]:
        """The rows of a named query, or of one SQL statement that only reads.

        Keywords give the values of its `:parameters`.
        """
        arguments = []
        for name, values in as_flags(parameters):
            if len(values) != 1:
                raise UsageError(f"{name} takes one value")
            arguments.append((name, values[0]))
        with watched() as call:
            columns, rows = json.loads(self._project.query(call, sql, arguments))
        for name in columns:
            if columns.count(name) > 1:
                raise UsageError(f"two columns are called `{name}`; rename one with AS")
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def status(self) -> dict[str, Any]:
        """The corpora, runs and stages, as `treegraft status --json` gives them."""
        with watched() as call:
            return loads(self._project.status(call))

    def check(self, *, repair: bool = False) -> list[str]:
        """A line for each fault in the file. With `repair`, for each that could not be mended."""
        with watched() as call:
            return self._project.check(call, repair)

    def pair(self, id: int, *, run: str | None = None) -> Pair:
        """The pair with this number, as queries give it."""
        return self.pairs([id], run=run)[0]

    def pairs(self, ids: Iterable[int] | None = None, *, run: str | None = None) -> list[Pair]:
        """The pairs with these numbers, or all."""
        with watched() as call:
            pairs = self._project.pairs(call, None if ids is None else list(ids), run)
        return [Pair(pair) for pair in pairs]

    def evaluate(
        self,
        gold: File,
        *,
        run: str | None = None,
        raw: bool = False,
        retag: bool = False,
        max_length: int | None = None,
        encoding: str | None = None,
        corpus: str | None = None,
        links_base: int = 0,
        links_reversed: bool = False,
    ) -> dict[str, float]:
        """Score a run on gold trees, or the project's links on gold links, as `treegraft eval`."""
        scorer = _native.Gold(
            gold,
            raw=raw,
            retag=retag,
            max_length=max_length,
            encoding=encoding,
            corpus=corpus,
            links_base=links_base,
            links_reversed=links_reversed,
        )
        with watched() as call:
            return dict(scorer.score_run(call, self._project, run))

    @overload
    def export(self, item: str, output: None = None, **flags: str | float | None) -> str: ...

    @overload
    def export(self, item: str, output: File, **flags: str | float | None) -> None: ...

    def export(
        self, item: str, output: File | None = None, **flags: str | float | None
    ) -> str | None:
        """Write "trees", "corrections", "hints", "links" or another item of `treegraft export`.

        Without `output`, return the text. The keywords are `run`, `corpus`, `best`,
        `min_confidence` and `small`.
        """
        if item == "model" and output is None:
            raise UsageError("a model is binary; name a file")
        if item == "release" and output is not None:
            self.release(output, **flags)
            return None
        with watched() as call:
            return self._project.export(call, item, as_flags(flags), output)

    def trees(self, **flags: str | float | None) -> list[Sentence]:
        """The draft treebank, with corrections in place of guesses. The keywords are `export`'s."""
        return Sentence.read(self.export("trees", None, **flags))

    def suggest(
        self, count: int, *, corpus: str | None = None, run: str | None = None
    ) -> list[Sentence]:
        """The sentences most worth correcting, the best first.

        `sent_id` is the pair's number, but the user's own text keeps its ids.
        """
        with watched() as call:
            return sentences(self._project.suggest(call, count, corpus, run))

    def correct(
        self,
        trees: Trees,
        *,
        encoding: str | None = None,
        annotator: str | None = None,
        as_is: bool = False,
        settle: bool = False,
    ) -> dict[str, int]:
        """Store trees as checked, all or none, and count what became of them.

        `trees` is a file, a Sentence, or a list of Sentences, strings or `conllu` token lists.
        `as_is` takes untouched guesses, and other schemes than UD. `settle` makes these trees
        count, in place of other annotators' that differ.
        """
        with trees_file(trees) as file, watched() as call:
            return loads(self._project.correct(call, file, encoding, annotator, as_is, settle))

    def undo(self) -> dict[str, Any]:
        """Take back the latest `correct` or `rewrite`, and count the trees that are `restored`."""
        with watched() as call:
            return loads(self._project.undo(call))

    def annotators(self) -> list[str]:
        """Everyone who has a tree."""
        with watched() as call:
            return self._project.annotators(call)

    def compare(self, first: File, second: File) -> dict[str, Any]:
        """The `agreement` and `differences` of two annotators or CoNLL-U files."""
        with watched() as call:
            return loads(self._project.compare(call, os.fspath(first), os.fspath(second)))

    def learnt_corrections(self, run: str | None = None) -> dict[str, int] | None:
        """How many corrections a run has `learnt` from, and how many came `too_late` for it."""
        with watched() as call:
            counts = self._project.learnt_corrections(call, run)
        return None if counts is None else {"learnt": counts[0], "too_late": counts[1]}

    def correction_summary(self) -> dict[str, Any]:
        """How many corrections are `accepted` and `drafts`, and the `estimate` of LAS from them."""
        with watched() as call:
            return loads(self._project.correction_summary(call))

    def find(
        self,
        pattern: str,
        *,
        checked: bool = False,
        run: str | None = None,
        corpus: str | None = None,
    ) -> list[Sentence]:
        """The sentences that match a Grew pattern. `metadata["matches"]` has the ids of the words."""
        search = _native.Search(pattern, checked, run, corpus)
        with watched() as call:
            return sentences(search.find(call, self._project))

    def count(
        self,
        pattern: str,
        *,
        checked: bool = False,
        run: str | None = None,
        corpus: str | None = None,
    ) -> int:
        """The number of matches. A sentence may have several."""
        return sum(self.count_by(pattern, checked=checked, run=run, corpus=corpus).values())

    def count_by(
        self,
        pattern: str,
        *keys: str,
        checked: bool = False,
        run: str | None = None,
        corpus: str | None = None,
    ) -> dict[tuple[str, ...], int]:
        """The number of matches for each value of keys such as "O.upos", the largest first."""
        search = _native.Search(pattern, checked, run, corpus)
        with watched() as call:
            groups = search.count(call, self._project, list(keys))
        return {tuple(values): count for values, count in groups}

    def find_sql(
        self,
        pattern: str,
        *,
        checked: bool = False,
        run: str | None = None,
        corpus: str | None = None,
    ) -> str:
        """The query by which `sqlite3` finds the same matches."""
        search = _native.Search(pattern, checked, run, corpus)
        with watched() as call:
            return search.sql(call, self._project)

    def rewrite(self, rule: str, *, dry_run: bool = False) -> list[dict[str, Any]]:
        """Apply a Grew rule to the checked trees, all or none, and return the changes.

        Each has the `sent_id`, the Sentence `before` and `after`, and the rules of UD that are now
        `broken`, which make it a draft.
        """
        with watched() as call:
            changes = list(json.loads(_native.rewrite(call, self._project, rule, dry_run)))
        for change in changes:
            for side in ("before", "after"):
                [change[side]] = Sentence.read(change[side])
        return changes

    def slips(self) -> list[dict[str, Any]]:
        """The likely slips among the checked trees: `kind`, `message`, `suspects` and `usual`."""
        with watched() as call:
            return list(json.loads(_native.slips(call, self._project)))

    def release(self, folder: File, **flags: str | float | None) -> dict[str, Any]:
        """Write the checked trees as a folder for UD, with the flags of `treegraft export release`.

        Returns its `parts`, the flags that are `missing`, the `faults` that UD would reject, and
        what is still `to_register` for the language.
        """
        given = {name: str(value) for name, value in flags.items() if value is not None}
        with watched() as call:
            released = loads(_native.release(call, self._project, folder, given))
        return {**released, "missing": dict(released["missing"])}

    def remove_corpus(self, name: str) -> list[str]:
        """Take out a corpus, and return the names of the runs that went with it."""
        with watched() as call:
            return self._project.remove_corpus(call, name)

    def remove_run(self, name: str) -> None:
        """Take out a run, and the work that no other run shares."""
        with watched() as call:
            self._project.remove_run(call, name)

    def remove_correction(self, sentence: int | str) -> None:
        """Take back the correction of a pair's number or of a `sent_id`. Its history stays."""
        with watched() as call:
            self._project.remove_correction(call, str(sentence))


def align(pairs: Pairs | None = None, **flags: Flag) -> list[Pair]:
    """Align pairs with no project, and return one Pair for each, in order.

    The keywords are the flags of `treegraft align`, so files may stand in place of `pairs`.
    """
    with scratch_folder("the project") as folder:
        project = Project(folder / "align.db")
        flags.setdefault("keep_rows", not flags.get("documents"))
        project.align(pairs, **flags)
        return project.pairs()


@contextmanager
def job(
    pairs: Pairs | None, keywords: Mapping[str, Any]
) -> Iterator[tuple[_native.Call, list[tuple[str, list[str]]]]]:
    """The call and the flags that these keywords ask for."""
    pace = {name: value for name, value in keywords.items() if name in PACE}
    rest = {name: value for name, value in keywords.items() if name not in PACE}
    with pair_files(pairs, rest) as flags, watched(**pace) as call:
        yield call, as_flags(flags)


def loads(text: str) -> dict[str, Any]:
    return dict(json.loads(text))
