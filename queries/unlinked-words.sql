-- The target words that most often have no link.
-- :run
-- :top = 20     how many rows
WITH token AS (
    SELECT pair, word, instr(links || ' ', '-' || position || ' ') = 0 AS unlinked
    FROM words CROSS JOIN links USING (pair)
    WHERE side = 'target'
      AND stage IN (SELECT stage FROM run_layers WHERE run = :run AND layer = 'links')
)
SELECT word, sum(unlinked) AS unlinked, count(*) AS occurrences,
       round(100 * avg(unlinked), 1) AS percent,
       min(pair) FILTER (WHERE unlinked) AS first_pair
FROM token
GROUP BY word
HAVING sum(unlinked) > 0
ORDER BY unlinked DESC, word
LIMIT :top;
