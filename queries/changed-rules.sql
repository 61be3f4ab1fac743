-- What a new corpus or setting changed in the grammar: the rules whose count moved most (rca).
-- :run
-- :other
-- :top = 20     how many rows
SELECT parent || ' → ' || left_child || ' ' || right_child AS rule,
       round(total(count) FILTER (WHERE run = :other), 1) AS before,
       round(total(count) FILTER (WHERE run = :run), 1) AS after,
       round(total(iif(run = :run, count, -count)), 1) AS change
FROM run_layers JOIN rules USING (stage)
WHERE run IN (:run, :other)
GROUP BY parent, left_child, right_child
HAVING change <> 0
ORDER BY abs(change) DESC, rule
LIMIT :top;
