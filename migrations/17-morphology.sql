-- Lemmas and features.

-- Those of the words of a tree in dependencies, with _ for none. What a file gave has confidence 1.
CREATE TABLE morphology (
    stage                INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair                 INTEGER NOT NULL,
    lemmas               TEXT NOT NULL,
    features             TEXT NOT NULL,
    lemma_confidences    TEXT NOT NULL,
    features_confidences TEXT NOT NULL,
    PRIMARY KEY (stage, pair)
) STRICT;

-- Each word of a run's trees. Ids and heads are those of CoNLL-U, and the confidence is the tree's.
-- The words of a phrase tree have no head, relation, lemma or features.
DROP VIEW run_words;
CREATE VIEW run_words AS
SELECT run, pair, id,
       -- A stored word has no space, so a space can mark each escape while the other is undone.
       replace(replace(replace(replace(form, '\\', ' b'), '\s', ' s'), ' b', '\'), ' s', ' ') AS form,
       tag, head, relation, confidence, checked, arc_confidence,
       nullif(coalesce(
           line ->> 2,
           replace(replace(replace(replace(lemma, '\\', ' b'), '\s', ' s'), ' b', '\'), ' s', ' ')
       ), '_') AS lemma,
       nullif(coalesce(line ->> 5, features), '_') AS features,
       iif(line IS NULL, lemma_confidence, NULL) AS lemma_confidence,
       iif(line IS NULL, features_confidence, NULL) AS features_confidence
FROM (
    SELECT *,
           -- The word's line in a checked tree, as a list of its columns.
           '[' || replace(replace(
               nullif(json_quote(substr(rest, 1, instr(rest, char(10)) - 1)), 'null'),
               '\\', '\u005c'), '\t', '","') || ']' AS line
    FROM (
        SELECT made.run, made.pair, word.key + 1 AS id, word.value AS form,
               nullif(('[' || replace(json_quote(made.tags), ' ', '","') || ']') ->> word.key, '') AS tag,
               ('[' || replace(made.heads, ' ', ',') || ']') ->> word.key AS head,
               ('[' || replace(json_quote(made.relations), ' ', '","') || ']') ->> word.key AS relation,
               made.confidence, made.checked,
               ('[' || replace(arc_confidences, ' ', ',') || ']') ->> word.key AS arc_confidence,
               ('[' || replace(json_quote(lemmas), ' ', '","') || ']') ->> word.key AS lemma,
               ('[' || replace(json_quote(features), ' ', '","') || ']') ->> word.key AS features,
               ('[' || replace(lemma_confidences, ' ', ',') || ']') ->> word.key AS lemma_confidence,
               ('[' || replace(features_confidences, ' ', ',') || ']') ->> word.key AS features_confidence,
               substr(coalesce(own.tree, gold.tree) || char(10),
                      instr(char(10) || coalesce(own.tree, gold.tree),
                            char(10) || (word.key + 1) || char(9))) AS rest
        FROM run_dependencies AS made
        LEFT JOIN morphology AS guess ON guess.pair = made.pair AND guess.stage IN (
            SELECT stage FROM run_layers WHERE run = made.run AND layer = 'morphology')
        LEFT JOIN treebank_trees AS gold ON gold.pair = made.pair AND gold.stage IN (
            SELECT stage FROM run_layers WHERE run = made.run AND layer = 'treebank')
        LEFT JOIN corrected_trees AS own ON own.correction = (
            SELECT correction FROM pair_corrections WHERE pair = made.pair AND kind = 'arcs')
        CROSS JOIN json_each('[' || replace(json_quote(made.forms), ' ', '","') || ']') AS word))
UNION ALL
SELECT run, pair, word.key + 1,
       replace(replace(replace(replace(word.value, '\\', ' b'), '\s', ' s'), ' b', '\'), ' s', ' '),
       tag.value, NULL, NULL, confidence, checked, NULL, NULL, NULL, NULL, NULL
FROM run_trees,
     json_each((
         SELECT json_group_array(substr(before, 2))
         FROM (SELECT value, lag(value) OVER (ORDER BY key) AS before
               FROM json_each('[' || replace(json_quote(tree), ' ', '","') || ']'))
         WHERE value NOT LIKE '(%')) AS tag,
     json_each('[' || replace(json_quote(forms), ' ', '","') || ']') AS word
WHERE word.key = tag.key;
