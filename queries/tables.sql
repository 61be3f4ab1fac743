-- The tables and views of the file, with their columns.
SELECT name, type, (SELECT group_concat(name, ', ') FROM pragma_table_info(entry.name)) AS columns
FROM sqlite_schema AS entry
WHERE type IN ('table', 'view') AND name NOT LIKE 'sqlite%'
ORDER BY name;
