-- The method and the settings of a run.
-- :run
SELECT 'method' AS setting, method AS value FROM runs WHERE name = :run
UNION ALL
SELECT replace(key, '_', '-'), iif(type IN ('true', 'false'), type, CAST(value AS TEXT))
FROM runs, json_each(settings)
WHERE name = :run;
