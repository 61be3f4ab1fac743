-- Interlinear glossed text.

-- The tiers under the target's words. Each has an item for every word, `_` if that has none, or is
-- empty. Exports take theirs from given_sentences.
CREATE TABLE glosses (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair       INTEGER NOT NULL,
    morphemes  TEXT NOT NULL,
    glosses    TEXT NOT NULL,
    categories TEXT NOT NULL, -- parts of speech, as the file names them
    fault      TEXT,          -- file, line and tier, if the record lost its glosses by not lining up
    PRIMARY KEY (stage, pair)
) STRICT;
