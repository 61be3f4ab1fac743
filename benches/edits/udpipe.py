"""Train UDPipe's tagger and parser with their default options, and annotate the words of a file.

    python3 udpipe.py TREEBANK WORDS
"""

import sys
import tempfile
from pathlib import Path

from ufal import udpipe


def train(treebank: Path) -> bytes:
    reader = udpipe.InputFormat.newConlluInputFormat()
    reader.setText(treebank.read_text(encoding="utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.push_back(sentence)
    options = [udpipe.Trainer.NONE, udpipe.Trainer.DEFAULT, udpipe.Trainer.DEFAULT]
    return bytes(udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), *options))


def main() -> None:
    treebank, words = map(Path, sys.argv[1:])
    with tempfile.NamedTemporaryFile() as file:
        file.write(train(treebank))
        file.flush()
        model = udpipe.Model.load(file.name)
    default = udpipe.Pipeline.DEFAULT
    pipeline = udpipe.Pipeline(model, "conllu", default, default, "conllu")
    sys.stdout.write(pipeline.process(words.read_text(encoding="utf-8")))


if __name__ == "__main__":
    main()
