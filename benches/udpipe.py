"""UDPipe 1 as a peer, trained on a treebank for all five columns.

    python3 udpipe.py annotate TREEBANK WORDS   prints its trees for the words of a CoNLL-U file
    python3 udpipe.py time TREEBANK LINES       prints the seconds that it takes to parse raw text
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from ufal import udpipe

ROUNDS = 3


def train(treebank: Path, options: list[str]) -> udpipe.Model:
    """`options` are those of the tokeniser, the tagger and the parser."""
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(treebank.read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.push_back(sentence)
    model = udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *options)
    with tempfile.NamedTemporaryFile() as file:
        file.write(bytes(model))
        file.flush()
        return udpipe.Model.load(file.name)


def process(model: udpipe.Model, reader: str, text: str) -> str:
    default = udpipe.Pipeline.DEFAULT
    trees: str = udpipe.Pipeline(model, reader, default, default, "conllu").process(text)
    if not trees:
        sys.exit("UDPipe gave no trees")
    return trees


def annotate(treebank: Path, words: str) -> None:
    options = [udpipe.Trainer.NONE, udpipe.Trainer.DEFAULT, udpipe.Trainer.DEFAULT]
    sys.stdout.write(process(train(treebank, options), "conllu", words))


def time_parsing(treebank: Path, lines: str) -> None:
    # Its models have their default sizes, so it is no slower for being trained briefly.
    model = train(treebank, ["epochs=1", "iterations=1", "iterations=1"])
    seconds = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        process(model, "tokenizer=presegmented", lines)
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))


if __name__ == "__main__":
    task, treebank, text = sys.argv[1:]
    tasks = {"annotate": annotate, "time": time_parsing}
    tasks[task](Path(treebank), Path(text).read_text(encoding="utf-8"))
