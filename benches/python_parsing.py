"""Compare `Model.parse` on a list with `treegraft parse` on the same lines.

    python benches/python_parsing.py target/release/treegraft es.model sentences.txt

Both load the model, and both write the trees. Use enough lines for several seconds.
"""

import argparse
import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import treegraft

ROUNDS = 5


def seconds(work: Callable[[], None]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("program", "model", "sentences"):
        parser.add_argument(name, type=Path)
    given = parser.parse_args()

    def by_command() -> None:
        command = [given.program, "parse", given.sentences, "--model", given.model]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)

    def by_module() -> None:
        lines = given.sentences.read_text(encoding="utf-8").splitlines()
        sentences = treegraft.Model.load(given.model).parse(lines, progress=False)
        with open(os.devnull, "w", encoding="utf-8") as out:
            out.writelines(map(str, sentences))

    rounds = [(seconds(by_command), seconds(by_module)) for _ in range(ROUNDS)]
    command, module = map(min, zip(*rounds, strict=True))
    print(f"command {command:.2f} s, module {module:.2f} s: {module / command:.2f} times as long")


if __name__ == "__main__":
    main()
