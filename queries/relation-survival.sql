-- How often a source arc survives: a target arc joins words linked to its two ends (dpa, soft, arcs).
-- :run
-- :sample = 5000  how many pairs to read, or -1 for all
WITH sample AS MATERIALIZED (
    SELECT pair FROM run_dependencies WHERE run = :run LIMIT :sample
), link AS MATERIALIZED (
    -- Counted from 1, as heads are, and with the two roots linked.
    SELECT pair, source + 1 AS source, target + 1 AS target
    FROM sample CROSS JOIN run_layers CROSS JOIN word_links USING (stage, pair)
    WHERE run = :run AND layer = 'links'
    UNION ALL SELECT pair, 0, 0 FROM sample
), arc AS MATERIALIZED (
    SELECT layer, pair, word, head, relation
    FROM sample CROSS JOIN run_layers CROSS JOIN word_heads USING (stage, pair)
    WHERE run = :run AND layer IN ('source-arcs', 'arcs')
), image AS (
    -- The target's arcs, carried back across the links.
    SELECT DISTINCT arc.pair, of_word.source AS word, of_head.source AS head, 1 AS survived
    FROM arc
    JOIN link AS of_word ON of_word.pair = arc.pair AND of_word.target = arc.word
    JOIN link AS of_head ON of_head.pair = arc.pair AND of_head.target = arc.head
    WHERE layer = 'arcs'
)
SELECT relation, count(*) AS arcs, count(survived) AS survived,
       round(100.0 * count(survived) / count(*), 1) AS percent
FROM arc LEFT JOIN image USING (pair, word, head)
WHERE layer = 'source-arcs'
GROUP BY relation
ORDER BY arcs DESC, relation;
