-- Every tree has an annotator, a correction belongs to one pair, and a call can be taken back.

-- One row for each call that changed several trees at once.
CREATE TABLE correction_batches (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    command   TEXT NOT NULL, -- correct, rewrite, settle or remove
    undone    INTEGER NOT NULL DEFAULT 0,
    stored_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
) STRICT;

-- An annotator's last row is their tree. Its state may now be overruled, by a settlement.
-- A row from before there were annotators has NULL, and counts as the user's own.
ALTER TABLE correction_history ADD COLUMN annotator TEXT;
ALTER TABLE correction_history ADD COLUMN batch INTEGER REFERENCES correction_batches;
-- The sent_id that the sentence had, if this row gave it another.
ALTER TABLE correction_history ADD COLUMN renamed_from TEXT;
CREATE INDEX history_by_batch ON correction_history (batch) WHERE batch NOT NULL;

-- What the annotators' trees come to: draft, accepted, disputed or removed, and the row that counts.
ALTER TABLE corrections ADD COLUMN state TEXT NOT NULL DEFAULT 'removed';
ALTER TABLE corrections ADD COLUMN revision INTEGER;
-- NULL while no corpus has the sentence.
ALTER TABLE corrections ADD COLUMN pair INTEGER REFERENCES stored_pairs ON DELETE SET NULL;
-- The translation that its pair had, which tells apart two pairs with one text.
ALTER TABLE corrections ADD COLUMN source TEXT;
-- For a later part of a sentence that was split, the first part.
ALTER TABLE corrections ADD COLUMN follows INTEGER REFERENCES corrections;
CREATE UNIQUE INDEX corrections_by_pair ON corrections (pair, kind);
CREATE INDEX corrections_by_first_part ON corrections (follows) WHERE follows NOT NULL;

UPDATE corrections SET (state, revision) = (last.state, last.revision)
FROM (SELECT correction, state, max(revision) AS revision FROM correction_history GROUP BY correction) AS last
WHERE correction = id;

-- Of the pairs that shared a correction, it stays with the one that it named, or else the first.
UPDATE corrections SET (pair, source, sent_id) = (named.pair, named.source, named.sent_id)
FROM (SELECT shared.correction, shared.pair, replace(coalesce(source_text, pairs.source), ' ', '') AS source,
             pairs.sent_id,
             row_number() OVER (
                 PARTITION BY shared.correction
                 ORDER BY instr(content, '# sent_id = ' || shared.pair || char(10))
                          + instr(content, '# sent_id = ' || pairs.sent_id || char(10)) = 0,
                          coalesce(target_text, target) <> text, shared.pair) AS place
      FROM pair_corrections AS shared
      JOIN pairs ON pairs.id = shared.pair
      JOIN corrections ON corrections.id = shared.correction
      LEFT JOIN correction_history AS last
      ON last.correction = shared.correction AND last.revision = corrections.revision) AS named
WHERE named.correction = id AND place = 1;

DROP VIEW pair_corrections;
CREATE VIEW pair_corrections AS
SELECT pair, kind, id AS correction FROM corrections WHERE pair NOT NULL;

DROP VIEW run_trees;
DROP VIEW run_dependencies;

-- A correction comes first, then the run's treebank, then its guess.
CREATE VIEW run_dependencies AS
SELECT run, pairs.id AS pair,
       iif(coalesce(own.checked, gold.checked), 1.0, guess.confidence) AS confidence,
       coalesce(own.tags, gold.tags, guess.tags) AS tags,
       coalesce(own.heads, gold.heads, guess.heads) AS heads,
       coalesce(own.relations, gold.relations, guess.relations) AS relations,
       coalesce(own.forms, gold.forms,
                (SELECT target FROM run_pairs WHERE run = made.run AND pair = pairs.id)) AS forms,
       coalesce(own.checked, gold.checked, 0) AS checked,
       iif(coalesce(own.tree, gold.tree) IS NULL, confidences, NULL) AS arc_confidences
FROM run_layers AS made
CROSS JOIN corpora ON corpora.id = made.corpus
CROSS JOIN pairs ON pairs.id >= first_pair AND pairs.id < first_pair + corpora.pairs
LEFT JOIN dependencies AS guess ON guess.stage = made.stage AND guess.pair = pairs.id
LEFT JOIN arc_confidences AS sure ON sure.stage = made.stage AND sure.pair = pairs.id
LEFT JOIN treebank_trees AS gold ON gold.pair = pairs.id AND gold.stage = (
    SELECT stage FROM run_layers
    WHERE run = made.run AND corpus = made.corpus AND layer = 'treebank')
LEFT JOIN corrected_trees AS own ON own.correction = (
    SELECT id FROM corrections WHERE corrections.pair = pairs.id AND kind = 'arcs')
WHERE layer = 'arcs' AND coalesce(own.heads, gold.heads, guess.heads) IS NOT NULL;

CREATE VIEW run_trees AS
SELECT run, pairs.id AS pair,
       iif(coalesce(own.checked, gold.checked), 1.0, guess.confidence) AS confidence,
       coalesce(own.tree, gold.tree, guess.tree) AS tree,
       coalesce(own.forms, gold.forms, iif(side = 'source', source,
                (SELECT target FROM run_pairs WHERE run = made.run AND pair = pairs.id))) AS forms,
       coalesce(own.checked, gold.checked, 0) AS checked
FROM run_layers AS made
CROSS JOIN runs ON runs.name = made.run
CROSS JOIN corpora ON corpora.id = made.corpus
CROSS JOIN pairs ON pairs.id >= first_pair AND pairs.id < first_pair + corpora.pairs
LEFT JOIN trees AS guess ON guess.stage = made.stage AND guess.pair = pairs.id
LEFT JOIN treebank_trees AS gold ON gold.pair = pairs.id AND gold.stage = (
    SELECT stage FROM run_layers
    WHERE run = made.run AND corpus = made.corpus AND layer = 'treebank')
LEFT JOIN corrected_trees AS own ON side = 'target' AND own.correction = (
    SELECT id FROM corrections WHERE corrections.pair = pairs.id AND kind = 'trees')
WHERE layer = 'trees' AND coalesce(own.tree, gold.tree, guess.tree) IS NOT NULL;

-- How a correction without a pair finds one: by its text without spaces, however that is split.
CREATE TEMP TABLE spellings AS SELECT * FROM correction_spellings;
DROP TABLE correction_spellings;
CREATE TABLE correction_spellings (
    spelling   TEXT NOT NULL,
    kind       TEXT NOT NULL,
    correction INTEGER NOT NULL REFERENCES corrections,
    PRIMARY KEY (spelling, kind, correction)
) STRICT, WITHOUT ROWID;
INSERT INTO correction_spellings SELECT * FROM spellings;
DROP TABLE spellings;

-- Guesses that went out in a file. They are known again when they come back, whatever ran since.
CREATE TABLE written_guesses (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    digest  INTEGER NOT NULL UNIQUE, -- of the words and their analysis
    pair    INTEGER REFERENCES stored_pairs ON DELETE SET NULL,
    kind    TEXT,                    -- these three only for a suggestion
    content TEXT,
    run     INTEGER
) STRICT;
CREATE INDEX written_guesses_by_pair ON written_guesses (pair) WHERE pair NOT NULL;

-- The corrections that a run learnt from.
CREATE TABLE run_corrections (
    run        INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    correction INTEGER NOT NULL,
    revision   INTEGER NOT NULL,
    PRIMARY KEY (run, correction)
) STRICT, WITHOUT ROWID;
