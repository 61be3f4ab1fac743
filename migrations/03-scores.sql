-- What `eval` and `run --gold` measured.

CREATE TABLE scores (
    id         INTEGER PRIMARY KEY,
    run        INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    parser     INTEGER NOT NULL, -- runs.parser at the time; a run that is redone outdates its scores
    gold_file  TEXT NOT NULL,
    metric     TEXT NOT NULL,    -- f1, labelled_f1, uas, las, uas_conll18, las_conll18 or tags
    max_length INTEGER,          -- NULL if sentences of every length count
    retagged   INTEGER NOT NULL, -- 1 if the parser was given bare words
    sentences  INTEGER NOT NULL,
    value      REAL NOT NULL     -- 200 * matched / (gold + guessed), summed over sentence_scores
) STRICT;

CREATE TABLE sentence_scores (
    score    INTEGER NOT NULL REFERENCES scores ON DELETE CASCADE,
    sentence INTEGER NOT NULL, -- its place in the gold file, from 1
    length   INTEGER NOT NULL, -- as the metric counts it
    matched  INTEGER NOT NULL,
    gold     INTEGER NOT NULL,
    guessed  INTEGER NOT NULL,
    PRIMARY KEY (score, sentence)
) STRICT, WITHOUT ROWID;

-- How many of the gold phrases, relations or tags with each label were found.
CREATE TABLE label_scores (
    score   INTEGER NOT NULL REFERENCES scores ON DELETE CASCADE,
    label   TEXT NOT NULL,
    matched INTEGER NOT NULL,
    gold    INTEGER NOT NULL,
    PRIMARY KEY (score, label)
) STRICT, WITHOUT ROWID;

CREATE VIEW run_scores AS
SELECT scores.id AS score, runs.name AS run, gold_file, metric, max_length, retagged, sentences, value
FROM scores JOIN runs ON runs.id = scores.run AND runs.parser = scores.parser;
