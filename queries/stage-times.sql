-- The time that each stage of a run took, and how many other runs share it.
-- :run
SELECT stages.kind AS stage, corpora.name AS corpus, done, total, unit,
       round(seconds, 2) AS seconds,
       round(100 * seconds / sum(seconds) OVER (), 1) AS percent,
       (SELECT count(*) - 1 FROM run_stages WHERE stage = stages.id) AS other_runs
FROM run_layers
JOIN stages ON stages.id = run_layers.stage
LEFT JOIN corpora ON corpora.id = stages.corpus
WHERE run = :run
ORDER BY stages.id;
