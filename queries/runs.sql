-- Every run, with its settings and its bracket F1 or UAS, all on one gold file and scored alike.
-- :gold =   the gold file, or its end; by default the one that was scored on last
WITH latest AS (
    SELECT * FROM run_scores
    WHERE metric IN ('f1', 'uas') AND (:gold = '' OR substr(gold_file, -length(:gold)) = '' || :gold)
    ORDER BY score DESC LIMIT 1
), alike AS (
    SELECT own.* FROM run_scores AS own JOIN latest USING (gold_file, metric, retagged, sentences)
    WHERE own.max_length IS latest.max_length
)
SELECT name AS run, method, iif(finished, 'finished', 'unfinished') AS state, round(value, 2) AS score,
       (SELECT group_concat(replace(key, '_', '-') || '=' || value, ' ') FROM json_each(settings)) AS settings,
       metric, gold_file, trained_on
FROM runs LEFT JOIN alike ON alike.run = name
ORDER BY id;
