-- How far the style of --treebank has each kind of source phrase (spans).
-- :run
-- :top = 20     how many rows
SELECT label, parent, is_first, round(projected, 1) AS projected, round(confirmed, 1) AS confirmed,
       round(weight, 2) AS weight
FROM run_phrase_trust
WHERE run = :run
ORDER BY projected DESC, label, parent, is_first
LIMIT :top;
