-- Every stored score of a run: `run --gold`, `eval` and `sweep` leave them.
-- :run
SELECT metric, round(value, 2) AS value, sentences, max_length, retagged, gold_file, trained_on
FROM run_scores
WHERE run = :run
ORDER BY score;
