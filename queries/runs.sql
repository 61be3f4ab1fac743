-- Every run, with its settings and its latest bracket F1 or UAS.
SELECT name AS run, method, iif(finished, 'finished', 'unfinished') AS state,
       (SELECT round(value, 2) FROM run_scores
        WHERE run = runs.name AND metric IN ('f1', 'uas') ORDER BY score DESC LIMIT 1) AS score,
       (SELECT group_concat(replace(key, '_', '-') || '=' || value, ' ') FROM json_each(settings)) AS settings
FROM runs
ORDER BY id;
