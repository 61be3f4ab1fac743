-- The candidate constituents of one pair, and which of them its tree kept (rca).
-- :run
-- :pair = 1     the pair
WITH word AS MATERIALIZED (
    SELECT position, word FROM words WHERE pair = :pair AND side = 'target'
), phrase AS MATERIALIZED (
    SELECT DISTINCT start, end, 1 AS kept FROM run_trees, brackets(tree) WHERE run = :run AND pair = :pair
)
SELECT start, end, treelet, round(count, 4) AS count, coalesce(kept, 0) AS kept,
       (SELECT group_concat(word, ' ') FROM word WHERE position >= span.start AND position < span.end) AS words
FROM (SELECT start, end, treelet, count
      FROM run_layers JOIN packed_candidates USING (stage), candidate_spans(data)
      WHERE run = :run AND pair = :pair AND end - start > 1) AS span
LEFT JOIN phrase USING (start, end)
ORDER BY start, end;
