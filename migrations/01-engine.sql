-- Corpora, the stages that work on them, and the runs that tie stages together.
--
-- Positions of words count from 0, and a span ends one past its last word. Heads count from 1
-- with 0 for the root, as in CoNLL-U. Lists of words, tags and numbers are separated by single
-- spaces; a space inside a word is written \s, and a backslash \\.

CREATE TABLE corpora (
    id           INTEGER PRIMARY KEY,
    name         TEXT NOT NULL UNIQUE,
    first_pair   INTEGER NOT NULL, -- its pairs have consecutive ids, from this one
    pairs        INTEGER NOT NULL,
    max_length   INTEGER NOT NULL, -- the length limit of a run that names none
    tokenizers   TEXT NOT NULL     -- JSON: how raw source and target text is split
) STRICT;

CREATE TABLE pairs (
    id            INTEGER PRIMARY KEY,
    corpus        INTEGER NOT NULL, -- corpora.id
    line          INTEGER NOT NULL, -- its place in the corpus, from 1
    source_length INTEGER NOT NULL,
    target_length INTEGER NOT NULL,
    source        TEXT NOT NULL,    -- the words
    target        TEXT NOT NULL,
    source_text   TEXT,             -- the raw text, where treegraft split it
    target_text   TEXT
) STRICT;

-- One row for each set of files that was added. Files with the words of an earlier corpus add
-- their trees, tags or links to that corpus.
CREATE TABLE imports (
    id          INTEGER PRIMARY KEY,
    corpus      INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    fingerprint TEXT UNIQUE,   -- of the files' bytes and the flags; NULL if one was a pipe
    arguments   TEXT NOT NULL, -- JSON: the flags that named them
    stages      TEXT NOT NULL  -- JSON: [layer, stage] for each layer that they gave
) STRICT;

CREATE TABLE files (
    import INTEGER NOT NULL REFERENCES imports ON DELETE CASCADE,
    role   TEXT NOT NULL, -- source, target, bitext or links
    path   TEXT NOT NULL,
    digest TEXT NOT NULL  -- XXH3-128 of the bytes
) STRICT;

-- One piece of work. Its key is a hash of its kind, its settings and the keys of its inputs, so
-- work that has been done is found again and never repeated.
CREATE TABLE stages (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    kind     TEXT NOT NULL,
    corpus   INTEGER REFERENCES corpora ON DELETE CASCADE, -- NULL if it learns from all of them
    settings TEXT NOT NULL,                                -- JSON: only those that it reads
    key      TEXT NOT NULL UNIQUE,
    unit     TEXT NOT NULL DEFAULT 'pairs',                -- what done and total count
    done     INTEGER NOT NULL DEFAULT 0,
    total    INTEGER NOT NULL DEFAULT 0,
    finished INTEGER NOT NULL DEFAULT 0,
    seconds  REAL NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE stage_inputs (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    input INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    PRIMARY KEY (stage, input)
) STRICT, WITHOUT ROWID;

-- The stage that each annotation of a corpus now comes from. The layers are words, length,
-- source-trees, source-arcs, source-tags, target-tags and links.
CREATE TABLE layers (
    corpus     INTEGER NOT NULL REFERENCES corpora ON DELETE CASCADE,
    layer      TEXT NOT NULL,
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    max_length INTEGER, -- the longest pairs that it covers; NULL if it came from a file
    PRIMARY KEY (corpus, layer)
) STRICT, WITHOUT ROWID;

CREATE TABLE runs (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT NOT NULL UNIQUE,
    method   TEXT NOT NULL,
    settings TEXT NOT NULL, -- JSON: each key is a flag of `treegraft run`, with _ for -
    finished INTEGER,       -- NULL until it ends; then 1, 2, ... in order of ending
    side     TEXT NOT NULL, -- the side that its parser parses
    parser   INTEGER,       -- the stages whose rows in models make up its model
    tagger   INTEGER
) STRICT;

-- The stages that a run uses, with the layer that each gives it, if any. Beside the layers of a
-- corpus these are the run's own trees or arcs.
CREATE TABLE run_stages (
    run   INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    layer TEXT,
    PRIMARY KEY (run, stage)
) STRICT, WITHOUT ROWID;

-- Results for single pairs. Each row belongs to the stage that wrote it.

CREATE TABLE skips (
    stage  INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair   INTEGER NOT NULL,
    reason TEXT NOT NULL, -- one of a few phrases, to group by
    detail TEXT NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT, WITHOUT ROWID;
CREATE INDEX skips_by_reason ON skips (stage, reason);

CREATE TABLE tags (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair  INTEGER NOT NULL,
    tags  TEXT NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT;

CREATE TABLE links (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair       INTEGER NOT NULL,
    links      TEXT NOT NULL, -- source-target
    posteriors TEXT,          -- one for each link; NULL if all are 1
    PRIMARY KEY (stage, pair)
) STRICT;

-- Phrase trees, of the source or projected.
CREATE TABLE trees (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair       INTEGER NOT NULL,
    confidence REAL,          -- higher is better, on the method's own scale; NULL for the source
    tree       TEXT NOT NULL, -- bracketed, with words and tags
    PRIMARY KEY (stage, pair)
) STRICT;

-- Dependency trees, of the source or projected.
CREATE TABLE dependencies (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair       INTEGER NOT NULL,
    confidence REAL,
    tags       TEXT NOT NULL,
    heads      TEXT NOT NULL,
    relations  TEXT NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT;

-- Results of whole stages. A blob is a version byte and a zstd frame with a checksum. It is cut
-- into parts, because SQLite holds no value over a gigabyte.

CREATE TABLE models (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    part  INTEGER NOT NULL,
    data  BLOB NOT NULL,
    PRIMARY KEY (stage, part)
) STRICT;

-- The state of an unfinished stage after stages.done steps.
CREATE TABLE checkpoints (
    stage INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    part  INTEGER NOT NULL,
    data  BLOB NOT NULL,
    PRIMARY KEY (stage, part)
) STRICT;

-- Views by run name and by word. They use nothing that stock SQLite lacks.

CREATE VIEW run_layers AS
SELECT runs.name AS run, stages.corpus, run_stages.layer, stages.id AS stage, stages.kind
FROM runs
JOIN run_stages ON run_stages.run = runs.id
JOIN stages ON stages.id = run_stages.stage;

CREATE VIEW run_trees AS
SELECT run, pair, confidence, tree FROM run_layers JOIN trees USING (stage) WHERE layer = 'trees';

CREATE VIEW run_dependencies AS
SELECT run, pair, confidence, tags, heads, relations
FROM run_layers JOIN dependencies USING (stage) WHERE layer = 'arcs';

CREATE VIEW run_skips AS
SELECT run, pair, kind AS stage, reason, detail FROM run_layers JOIN skips USING (stage);

CREATE VIEW words AS
SELECT pairs.id AS pair, 'source' AS side, word.key AS position, word.value AS word
FROM pairs, json_each('[' || replace(json_quote(source), ' ', '","') || ']') AS word
WHERE source_length > 0
UNION ALL
SELECT pairs.id, 'target', word.key, word.value
FROM pairs, json_each('[' || replace(json_quote(target), ' ', '","') || ']') AS word
WHERE target_length > 0;

CREATE VIEW word_tags AS
SELECT stage, pair, tag.key AS position, tag.value AS tag
FROM tags, json_each('[' || replace(json_quote(tags), ' ', '","') || ']') AS tag;

CREATE VIEW word_links AS
SELECT stage, pair, link.value ->> 0 AS source, link.value ->> 1 AS target,
       coalesce(('[' || replace(posteriors, ' ', ',') || ']') ->> link.key, 1.0) AS posterior
FROM links, json_each('[[' || replace(replace(links, '-', ','), ' ', '],[') || ']]') AS link
WHERE links <> '';

CREATE VIEW word_heads AS
SELECT stage, pair, head.key + 1 AS word, head.value AS head,
       ('[' || replace(json_quote(relations), ' ', '","') || ']') ->> head.key AS relation,
       ('[' || replace(json_quote(tags), ' ', '","') || ']') ->> head.key AS tag
FROM dependencies, json_each('[' || replace(heads, ' ', ',') || ']') AS head;
