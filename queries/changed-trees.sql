-- What a new corpus or setting changed: each corpus's trees that are new, gone, altered or the same.
-- :run
-- :other
WITH tree AS (
    SELECT run, pair, tree FROM run_trees WHERE run IN (:run, :other)
    UNION ALL
    SELECT run, pair, heads || ' ' || relations FROM run_dependencies WHERE run IN (:run, :other)
), versions AS (
    SELECT pair, max(tree) FILTER (WHERE run = :run) AS ours, max(tree) FILTER (WHERE run = :other) AS theirs
    FROM tree GROUP BY pair
)
SELECT corpora.name AS corpus,
       sum(theirs IS NULL) AS new,
       sum(ours IS NULL) AS gone,
       count(*) FILTER (WHERE ours <> theirs) AS altered,
       count(*) FILTER (WHERE ours = theirs) AS same
FROM versions JOIN corpora ON pair >= first_pair AND pair < first_pair + pairs
GROUP BY corpora.id;
