-- For each relation, how often the head comes first, in the source and in the target (dpa, soft, arcs).
-- :run
-- :sample = 5000  how many pairs to read, or -1 for all
WITH sample AS MATERIALIZED (
    SELECT pair FROM run_dependencies WHERE run = :run LIMIT :sample
), arc AS MATERIALIZED (
    SELECT layer, relation, head < word AS head_first
    FROM sample CROSS JOIN run_layers CROSS JOIN word_heads USING (stage, pair)
    WHERE run = :run AND layer IN ('source-arcs', 'arcs') AND head > 0
), kept AS (
    -- Only dpa carries subtypes across. Elsewhere one that the target lacks counts as its relation.
    SELECT relation FROM arc
    WHERE layer = 'arcs' OR (SELECT method FROM runs WHERE name = :run) = 'dpa'
)
SELECT iif(relation IN kept, relation, substr(relation, 1, instr(relation || ':', ':') - 1)) AS relation,
       count(*) FILTER (WHERE layer = 'source-arcs') AS source_arcs,
       round(100 * avg(head_first) FILTER (WHERE layer = 'source-arcs'), 1) AS source_head_first,
       count(*) FILTER (WHERE layer = 'arcs') AS target_arcs,
       round(100 * avg(head_first) FILTER (WHERE layer = 'arcs'), 1) AS target_head_first
FROM arc
GROUP BY 1
ORDER BY target_arcs DESC, 1;
