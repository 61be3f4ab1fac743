-- The intermediate results of `--method rca`.

-- The candidate constituents of a pair: several hundred spans, so they are packed. In `treegraft
-- query`, candidate_spans(data) shows them as rows; `treegraft unpack` writes them to `candidates`.
CREATE TABLE packed_candidates (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair  INTEGER NOT NULL,
    data  BLOB NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT;

CREATE TABLE candidates (
    stage   INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair    INTEGER NOT NULL,
    start   INTEGER NOT NULL,
    end     INTEGER NOT NULL,
    treelet TEXT NOT NULL,
    count   REAL NOT NULL, -- the share of the sentence's binary trees that hold the span
    PRIMARY KEY (stage, pair, start, end)
) STRICT, WITHOUT ROWID;

-- The symbols of a grammar: the chosen treelets, and the target's tags.
CREATE TABLE symbols (
    stage         INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    symbol        TEXT NOT NULL,
    kind          TEXT NOT NULL, -- treelet or tag
    count         REAL NOT NULL,
    example_pair  INTEGER NOT NULL, -- where it first occurs
    example_start INTEGER NOT NULL,
    example_end   INTEGER NOT NULL
) STRICT;
CREATE INDEX symbols_by_stage ON symbols (stage);

CREATE TABLE rules (
    stage         INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    parent        TEXT NOT NULL,
    left_child    TEXT NOT NULL,
    right_child   TEXT NOT NULL,
    count         REAL NOT NULL,
    probability   REAL NOT NULL, -- given the parent
    example_pair  INTEGER NOT NULL,
    example_start INTEGER NOT NULL,
    example_end   INTEGER NOT NULL
) STRICT;
CREATE INDEX rules_by_stage ON rules (stage);
