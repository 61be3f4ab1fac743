-- The candidate constituents of one pair, and which of them its tree kept (rca).
-- :run
-- :pair = 1     the pair
SELECT span.start, span.end, treelet, round(count, 4) AS count,
       EXISTS (SELECT 1 FROM run_trees, brackets(tree) AS kept
               WHERE run = :run AND pair = :pair
                 AND kept.start = span.start AND kept.end = span.end) AS kept,
       (SELECT group_concat(word, ' ') FROM words
        WHERE pair = :pair AND side = 'target'
          AND position >= span.start AND position < span.end) AS words
FROM run_layers JOIN packed_candidates USING (stage), candidate_spans(data) AS span
WHERE run = :run AND pair = :pair AND span.end - span.start > 1
ORDER BY span.start, span.end;
