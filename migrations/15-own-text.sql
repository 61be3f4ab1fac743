-- Words that are never overwritten, ids that never change, and a source language for each corpus.

-- Where it is not the one in languages.
ALTER TABLE corpora ADD COLUMN source_language TEXT;

-- stored_pairs.target goes back to the words of the corpus's first import, and stays so. A split
-- stage, or a later import, has a row in splits for each pair in which it differs.
CREATE TEMP TABLE first_imports AS
SELECT corpus, min(id) AS stage FROM stages WHERE kind = 'import' AND corpus NOT NULL GROUP BY corpus;

INSERT OR IGNORE INTO splits
SELECT later.id, pair, target_length, target, NULL
FROM first_imports JOIN splits USING (stage) JOIN stored_pairs ON stored_pairs.id = pair
JOIN stages AS later ON later.corpus = first_imports.corpus AND later.kind = 'import';

UPDATE stored_pairs SET target_length = length, target = splits.words
FROM first_imports JOIN splits USING (stage) WHERE pair = stored_pairs.id;

DELETE FROM splits WHERE stage IN (SELECT stage FROM first_imports);
DROP TABLE first_imports;

-- What exports call a sentence. A pair has NULL if that is its number.
ALTER TABLE stored_pairs ADD COLUMN sent_id TEXT;
ALTER TABLE corrections ADD COLUMN sent_id TEXT;
CREATE INDEX pairs_by_sent_id ON stored_pairs (sent_id) WHERE sent_id NOT NULL;
CREATE INDEX corrections_by_sent_id ON corrections (sent_id);

UPDATE stored_pairs SET sent_id = trim(substr(rest, 1, instr(rest, char(10)) - 1))
FROM (SELECT pair, substr(conllu, instr(conllu, '# sent_id =') + 11) AS rest
      FROM given_sentences WHERE side = 'target' AND instr(conllu, '# sent_id ='))
WHERE pair = id;

UPDATE corrections SET sent_id = trim(substr(rest, 1, instr(rest, char(10)) - 1))
FROM (SELECT correction, max(revision), substr(content, instr(content, '# sent_id =') + 11) AS rest
      FROM correction_history WHERE instr(content, '# sent_id =') GROUP BY correction)
WHERE correction = id;

UPDATE corrections SET sent_id = 'correction-' || id WHERE coalesce(sent_id, '') NOT GLOB '*[^0-9]*';

UPDATE corrections SET sent_id = paired.sent_id
FROM (SELECT correction, min(pair), coalesce(sent_id, CAST(pair AS TEXT)) AS sent_id
      FROM pair_corrections JOIN stored_pairs ON id = pair GROUP BY correction) AS paired
WHERE correction = id;

-- The pairs with the words that their corpus has now, which its links and tags count.
DROP VIEW pairs;
CREATE VIEW pairs AS
SELECT id, corpus, line, source_length,
       coalesce((SELECT length FROM splits CROSS JOIN layers USING (stage)
                 WHERE pair = id AND layers.corpus = stored_pairs.corpus
                 ORDER BY layer = 'words' LIMIT 1), target_length) AS target_length,
       source,
       coalesce((SELECT words FROM splits CROSS JOIN layers USING (stage)
                 WHERE pair = id AND layers.corpus = stored_pairs.corpus
                 ORDER BY layer = 'words' LIMIT 1), target) AS target,
       source_text, target_text, reference, coalesce(sent_id, CAST(id AS TEXT)) AS sent_id
FROM stored_pairs WHERE +id < (SELECT max(first_pair + corpora.pairs) FROM corpora);

CREATE TRIGGER update_pairs INSTEAD OF UPDATE ON pairs BEGIN
    UPDATE stored_pairs
    SET (source_length, source, source_text, target_text, reference) =
        (new.source_length, new.source, new.source_text, new.target_text, new.reference)
    WHERE id = old.id;
    UPDATE stored_pairs SET (target_length, target) = (new.target_length, new.target)
    WHERE id = old.id AND (new.target_length, new.target) <> (old.target_length, old.target);
END;

DROP VIEW run_pairs;
CREATE VIEW run_pairs AS
SELECT runs.name AS run, stored_pairs.id AS pair, source,
       coalesce((SELECT words FROM splits CROSS JOIN run_stages USING (stage)
                 WHERE pair = stored_pairs.id AND run_stages.run = runs.id AND layer NOT NULL
                 ORDER BY layer = 'words' LIMIT 1), target) AS target
FROM runs, stored_pairs
WHERE +stored_pairs.id < (SELECT max(first_pair + corpora.pairs) FROM corpora);
