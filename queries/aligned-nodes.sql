-- The phrases of one pair that the sampler's last trees align with each other (biccm).
-- :run
-- :pair = 1     the pair
WITH word AS MATERIALIZED (SELECT side, position, word FROM words WHERE pair = :pair)
SELECT (SELECT group_concat(word, ' ') FROM word
        WHERE side = 'source' AND position >= source_start AND position < source_end) AS source,
       (SELECT group_concat(word, ' ') FROM word
        WHERE side = 'target' AND position >= target_start AND position < target_end) AS target
FROM run_layers CROSS JOIN node_alignments USING (stage)
WHERE run = :run AND pair = :pair
ORDER BY source_start, source_end DESC;
