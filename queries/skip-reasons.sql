-- How many pairs each stage skipped or filtered out, by reason.
-- :run
SELECT kind AS stage, reason, sum(pairs) AS pairs, min(pair) AS first_pair
FROM (SELECT stage AS id, reason, count(*) AS pairs, min(pair) AS pair
      FROM skips
      WHERE stage IN (SELECT stage FROM run_layers WHERE run = :run
                      UNION SELECT stage FROM layers WHERE :run IS NULL)
      GROUP BY stage, reason)
JOIN stages USING (id)
GROUP BY kind, reason
ORDER BY pairs DESC, reason;
