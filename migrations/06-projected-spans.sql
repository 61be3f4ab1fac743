-- The intermediate results of `--method spans`.

-- Each source phrase that has a likely place in the translation. Words count from 0, and an end is
-- one past the last word.
CREATE TABLE spans (
    stage        INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair         INTEGER NOT NULL,
    source_start INTEGER NOT NULL,
    source_end   INTEGER NOT NULL,
    label        TEXT NOT NULL, -- of a unary chain, the outermost
    start        INTEGER NOT NULL, -- the narrowest of the places that fit the links best
    end          INTEGER NOT NULL,
    confidence   REAL NOT NULL,
    PRIMARY KEY (stage, pair, source_start, source_end)
) STRICT, WITHOUT ROWID;

-- The same phrases as the parser reads them, with every place where each may lie.
CREATE TABLE packed_spans (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair  INTEGER NOT NULL,
    data  BLOB NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT;

-- With `--treebank`: how far its style has each kind of source phrase.
CREATE TABLE phrase_trust (
    stage     INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    label     TEXT NOT NULL, -- a phrase's label, or a word's tag
    parent    TEXT NOT NULL, -- empty for a word, and at the top
    is_first  INTEGER NOT NULL, -- whether it starts where its parent does
    projected REAL NOT NULL, -- the sum of the confidences of such phrases
    confirmed REAL NOT NULL, -- the same for those that the parser brackets
    weight    REAL NOT NULL, -- from 0 to 1: what they count for in the run's trees
    PRIMARY KEY (stage, label, parent, is_first)
) STRICT, WITHOUT ROWID;

CREATE VIEW projected_spans AS
SELECT run, pair, label, start, end, confidence, source_start, source_end,
    (SELECT group_concat(value, ' ')
     FROM json_each('[' || replace(json_quote(target), ' ', '","') || ']')
     WHERE key >= start AND key < end) AS phrase,
    (SELECT group_concat(value, ' ')
     FROM json_each('[' || replace(json_quote(source), ' ', '","') || ']')
     WHERE key >= source_start AND key < source_end) AS source_phrase
FROM run_layers JOIN spans USING (stage) JOIN pairs ON pairs.id = pair;

CREATE VIEW run_phrase_trust AS
SELECT run, label, parent, is_first, projected, confirmed, weight
FROM run_layers JOIN phrase_trust USING (stage);
