-- The probability that a pair's sides translate each other. It is NULL where they were not paired
-- by treegraft: with links, trees, tokens or --keep-rows, and in corpora added before this column.
ALTER TABLE stored_pairs ADD COLUMN pairing_confidence REAL;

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
       source_text, target_text, reference, coalesce(sent_id, CAST(id AS TEXT)) AS sent_id,
       pairing_confidence
FROM stored_pairs WHERE +id < (SELECT max(first_pair + corpora.pairs) FROM corpora);

CREATE TRIGGER update_pairs INSTEAD OF UPDATE ON pairs BEGIN
    UPDATE stored_pairs
    SET (source_length, source, source_text, target_text, reference) =
        (new.source_length, new.source, new.source_text, new.target_text, new.reference)
    WHERE id = old.id;
    UPDATE stored_pairs SET (target_length, target) = (new.target_length, new.target)
    WHERE id = old.id AND (new.target_length, new.target) <> (old.target_length, old.target);
END;
