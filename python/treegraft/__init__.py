"""Treebanks and parsers for a new language, projected from translated text.

    project = treegraft.Project("wo.db")
    project.add(bitext="pairs.tsv")
    model = project.run(source_treebank="en.conllu")
    print(model.parse("One sentence."))

The keywords are the flags of the `treegraft` command, with `_` for `-`.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from . import _native
from ._model import Model, train
from ._project import Project, align
from ._scoring import evaluate
from ._sentence import Pair, Phrase, Sentence, Word
from .errors import (
    Error,
    InputError,
    InternalError,
    OutputError,
    StoreError,
    TreegraftWarning,
    UsageError,
    WorkError,
)

__version__: str = _native.VERSION

__all__ = [
    "Error",
    "InputError",
    "InternalError",
    "Model",
    "OutputError",
    "Pair",
    "Phrase",
    "Project",
    "Sentence",
    "StoreError",
    "TreegraftWarning",
    "UsageError",
    "Word",
    "WorkError",
    "align",
    "evaluate",
    "train",
]

if TYPE_CHECKING:
    from . import spacy as spacy
else:

    def __getattr__(name: str) -> ModuleType:
        # spaCy is optional, and slow to import.
        if name == "spacy":
            return import_module(".spacy", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
