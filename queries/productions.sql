-- The commonest productions in a run's phrase trees, each with an example (rca, spans, ccm, biccm).
-- :run
-- :top = 20     how many rows
-- :sample = 5000  how many pairs to read, or -1 for all
SELECT rule, count(*) AS count, min(pair) AS pair, words AS example
FROM (SELECT pair, tree FROM run_trees WHERE run = :run LIMIT :sample), productions(tree)
GROUP BY rule
ORDER BY count DESC, rule
LIMIT :top;
