-- 1 if the parser had learnt from the trees that it was scored on, so that the score is too high.
ALTER TABLE scores ADD COLUMN trained_on INTEGER NOT NULL DEFAULT 0;

DROP VIEW run_scores;
CREATE VIEW run_scores AS
SELECT scores.id AS score, runs.name AS run, gold_file, metric, max_length, retagged, sentences, value,
       trained_on
FROM scores JOIN runs ON runs.id = scores.run AND runs.parser = scores.parser;
