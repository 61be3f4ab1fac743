-- What `export release` remembers.

-- Its flags, which say what only the user knows.
CREATE TABLE release_flags (
    flag  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The part that a sentence was first released in. It stays there.
CREATE TABLE released_sentences (
    correction INTEGER PRIMARY KEY REFERENCES corrections,
    part       TEXT NOT NULL -- train, dev or test
) STRICT;
