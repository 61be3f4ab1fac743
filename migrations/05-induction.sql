-- What the sampler of `--method ccm` and `--method biccm` leaves. The stage is of kind sample.

CREATE TABLE sampler_sweeps (
    stage          INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    sweep          INTEGER NOT NULL, -- from 1
    acceptance     REAL NOT NULL,    -- the share of proposed tree pairs that were taken
    log_likelihood REAL NOT NULL,    -- of the tags and link scores, given the sample
    PRIMARY KEY (stage, sweep)
) STRICT, WITHOUT ROWID;

-- The last sample for each pair that the sampler learnt from.
CREATE TABLE sampled_trees (
    stage       INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair        INTEGER NOT NULL,
    source_tree TEXT NOT NULL,
    target_tree TEXT NOT NULL,
    alignment   TEXT NOT NULL, -- JSON: [source start, end, target start, end] for each node pair
    PRIMARY KEY (stage, pair)
) STRICT;

-- The aligned nodes of the sampled trees, single words included.
CREATE VIEW node_alignments AS
SELECT stage, pair, node.value ->> 0 AS source_start, node.value ->> 1 AS source_end,
       node.value ->> 2 AS target_start, node.value ->> 3 AS target_end
FROM sampled_trees, json_each(alignment) AS node;
