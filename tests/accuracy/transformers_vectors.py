"""Word vectors from Python's transformers: the peer of crates/treegraft-encoder.

Encodes the lines of standard input, whose words are separated by spaces. Writes the vectors as
little-endian floats, and the seconds that encoding took to standard error.
"""

import sys
import time

import torch
from transformers import AutoConfig, AutoModel, PreTrainedTokenizerFast, logging

BATCH = 16


def pieces(tokenizer: PreTrainedTokenizerFast, word: str, is_first: bool) -> list[int]:
    """A word's pieces. Closing punctuation follows no space; unspaced scripts are not handled."""
    is_joined = not is_first and word[0] in ",.;:!?)،।"
    reads_spaces = tokenizer.tokenize(" a")[0].startswith("Ġ")
    text = f" {word}" if reads_spaces and not is_joined else word
    ids: list[int] = tokenizer.encode(text, add_special_tokens=False)
    first = tokenizer.convert_ids_to_tokens(ids[0])
    if is_joined and first.startswith("▁"):
        bare = tokenizer.backend_tokenizer.token_to_id(first[1:])
        ids[:1] = [] if first == "▁" else [ids[0] if bare is None else bare]
    return ids[:16]


def main() -> None:
    logging.set_verbosity_error()
    folder = sys.argv[1]
    layers = AutoConfig.from_pretrained(folder).num_hidden_layers
    first_layer, last_layer = (layers + 1) // 2, layers - layers // 3
    model = AutoModel.from_pretrained(folder, num_hidden_layers=last_layer).eval()
    tokenizer = PreTrainedTokenizerFast(tokenizer_file=f"{folder}/tokenizer.json")
    opening, closing = tokenizer.encode("")
    lines = sys.stdin.read().splitlines()

    start = time.perf_counter()
    split = [[pieces(tokenizer, w, i == 0) for i, w in enumerate(s.split(" "))] for s in lines]
    inputs = [torch.tensor([opening, *(p for word in s for p in word), closing]) for s in split]
    # Sentences of like length go together, so that little is padded.
    order = sorted(range(len(inputs)), key=lambda index: len(inputs[index]))
    vectors = {}
    with torch.inference_mode():
        for at in range(0, len(order), BATCH):
            batch = order[at : at + BATCH]
            padding = model.config.pad_token_id
            ids = torch.nn.utils.rnn.pad_sequence([inputs[i] for i in batch], True, padding)
            output = model(ids, attention_mask=ids != padding, output_hidden_states=True)
            states = torch.stack(output.hidden_states[first_layer:]).mean(0)
            for index, rows in zip(batch, states):
                lengths = [len(word) for word in split[index]]
                words = rows[1 : 1 + sum(lengths)].split(lengths)
                vectors[index] = torch.stack([word.mean(0) for word in words])
    print(time.perf_counter() - start, file=sys.stderr)

    for index in range(len(lines)):
        sys.stdout.buffer.write(vectors[index].numpy().astype("<f4").tobytes())


main()
