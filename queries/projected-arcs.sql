-- The arcs that were projected onto one pair, and which of them its tree kept (dpa, soft, arcs).
-- :run
-- :pair = 1     the pair
WITH target AS MATERIALIZED (
    SELECT position + 1 AS number, word AS form FROM words WHERE pair = :pair AND side = 'target'
), tree AS MATERIALIZED (
    SELECT word, head, 1 AS kept FROM run_layers CROSS JOIN word_heads USING (stage)
    WHERE run = :run AND layer = 'arcs' AND pair = :pair
)
SELECT word AS number, (SELECT form FROM target WHERE number = word) AS dependent,
       head AS head_number, (SELECT form FROM target WHERE number = head) AS head,
       relation, round(max(weight), 3) AS weight, coalesce(kept, 0) AS kept
FROM projected_arcs LEFT JOIN tree USING (word, head)
WHERE run = :run AND pair = :pair
GROUP BY word, projected_arcs.head, relation
ORDER BY word, weight DESC, head_number;
