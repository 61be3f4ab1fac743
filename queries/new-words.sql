-- The commonest target words that the latest corpus brought, and no earlier one has.
-- :top = 20     how many rows
SELECT word, count(*) AS occurrences, min(pair) AS first_pair
FROM words
WHERE side = 'target'
GROUP BY word
HAVING min(pair) >= (SELECT max(first_pair) FROM corpora)
ORDER BY occurrences DESC, word
LIMIT :top;
