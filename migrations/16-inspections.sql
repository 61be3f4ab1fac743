-- The corpora that have been looked through for unsound text.
CREATE TABLE inspections (
    corpus INTEGER PRIMARY KEY REFERENCES corpora ON DELETE CASCADE,
    as_is  INTEGER NOT NULL, -- 1 if it is taken whatever was found
    stale  INTEGER NOT NULL  -- 1 if it is to be looked through again
) STRICT;

-- What was found, and did not keep the corpus out.
CREATE TABLE warnings (
    corpus  INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    subject TEXT NOT NULL, -- text, or source-parser if it is about the text's fit with that
    message TEXT NOT NULL
) STRICT;
CREATE INDEX warnings_by_corpus ON warnings (corpus);

DROP TABLE sound_corpora;

-- The rows that a stage had in each table when it finished. A migration that changes such rows
-- deletes their checksums.
CREATE TABLE checksums (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    table_name TEXT NOT NULL,
    checksum   INTEGER NOT NULL, -- the sum of each row's XXH3-64
    PRIMARY KEY (stage, table_name)
) STRICT, WITHOUT ROWID;
