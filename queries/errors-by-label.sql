-- Errors against gold by gold label or relation: how many the parser misses of each.
-- :run
-- :metric =     f1, labelled_f1, uas, las or tags; by default f1 or uas
SELECT label, gold, gold - matched AS missed, round(100.0 * matched / gold, 1) AS percent_found
FROM label_scores
WHERE score = (SELECT max(score) FROM run_scores
               WHERE run = :run AND iif(:metric = '', metric IN ('f1', 'uas'), metric = :metric))
ORDER BY missed DESC, label;
