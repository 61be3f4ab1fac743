-- How often a source phrase survives: some target phrase holds exactly its links (rca, spans).
-- :run
-- :sample = 5000  how many pairs to read, or -1 for all
WITH sample AS MATERIALIZED (
    SELECT pair, tree FROM run_trees WHERE run = :run LIMIT :sample
), link AS MATERIALIZED (
    SELECT pair, source, target
    FROM sample CROSS JOIN run_layers CROSS JOIN word_links USING (stage, pair)
    WHERE run = :run AND layer = 'links'
), source_phrase AS MATERIALIZED (
    SELECT pair, label, start, end
    FROM sample CROSS JOIN run_layers CROSS JOIN trees USING (stage, pair), brackets(trees.tree)
    WHERE run = :run AND layer = 'source-trees' AND end - start > 1
), source_links AS (
    -- A phrase whose links reach a single word has nothing to survive as.
    SELECT pair, label, group_concat(source || '-' || target ORDER BY source, target) AS links
    FROM source_phrase JOIN link USING (pair)
    WHERE source >= start AND source < end
    GROUP BY pair, start, end, label
    HAVING max(target) > min(target)
), target_phrase AS MATERIALIZED (
    SELECT DISTINCT pair, start, end FROM sample, brackets(tree)
), target_links AS (
    SELECT pair, group_concat(source || '-' || target ORDER BY source, target) AS links
    FROM target_phrase JOIN link USING (pair)
    WHERE target >= start AND target < end
    GROUP BY pair, start, end
)
SELECT label, count(*) AS phrases, sum(survived) AS survived, round(100 * avg(survived), 1) AS percent
FROM (SELECT label, pair || ':' || links IN (SELECT pair || ':' || links FROM target_links) AS survived
      FROM source_links)
GROUP BY label
ORDER BY phrases DESC, label;
