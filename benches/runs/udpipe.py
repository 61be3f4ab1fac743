"""Train UDPipe on a treebank, and print the seconds that it takes to parse lines of raw text.

    python3 udpipe.py TREEBANK LINES

Each part is trained for one pass. Its models have their default sizes, so it is no slower for that.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from ufal import udpipe

ROUNDS = 3


def train(treebank: Path) -> bytes:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(treebank.read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.push_back(sentence)
    # Like treegraft, it gives tags but neither lemmas nor features.
    tagger = "iterations=1;use_lemma=0;provide_lemma=0;use_feats=0;provide_feats=0"
    options = ["epochs=1", tagger, "iterations=1"]
    return bytes(udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *options))


def main() -> None:
    treebank, lines = map(Path, sys.argv[1:])
    with tempfile.NamedTemporaryFile() as file:
        file.write(train(treebank))
        file.flush()
        model = udpipe.Model.load(file.name)
    default = udpipe.Pipeline.DEFAULT
    pipeline = udpipe.Pipeline(model, "tokenizer=presegmented", default, default, "conllu")
    text = lines.read_text(encoding="utf-8")
    seconds = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        if not pipeline.process(text):
            sys.exit("UDPipe gave no trees")
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds))


if __name__ == "__main__":
    main()
