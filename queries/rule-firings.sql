-- How often each correction rule changed a tree (dpa).
-- :run
-- :sample = 5000  how many pairs to read, or -1 for all
SELECT rule, sum(firings) AS firings, count(*) AS pairs, min(pair) AS first_pair
FROM (SELECT pair FROM run_dependencies WHERE run = :run LIMIT :sample)
CROSS JOIN run_rule_firings USING (pair)
WHERE run = :run
GROUP BY rule
ORDER BY firings DESC, rule;
