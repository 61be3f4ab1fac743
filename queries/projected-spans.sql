-- Where each source phrase of one pair was projected to, and whether its tree kept it (spans).
-- :run
-- :pair = 1     the pair
SELECT label, source_phrase, phrase, round(confidence, 3) AS confidence,
       EXISTS (SELECT 1 FROM run_trees, brackets(tree) AS kept
               WHERE run = :run AND pair = :pair
                 AND kept.start = span.start AND kept.end = span.end) AS kept
FROM projected_spans AS span
WHERE run = :run AND pair = :pair
ORDER BY source_start, source_end DESC;
