-- The version of the code that made a stage, which is part of its key. It is 0 where the stage only
-- holds what a file gave, and in projects from before there were versions.
ALTER TABLE stages ADD COLUMN version INTEGER NOT NULL DEFAULT 0;

CREATE INDEX stages_by_corpus ON stages (corpus);
CREATE INDEX stage_inputs_by_input ON stage_inputs (input);

-- 0 for sentences of the target language that have no translation.
ALTER TABLE corpora ADD COLUMN translated INTEGER NOT NULL DEFAULT 1;

-- What the project was told of the language. Every run uses it, until `--without` names the flag.
CREATE TABLE knowledge (
    flag  TEXT NOT NULL, -- such as hints or treebank
    value TEXT NOT NULL  -- a file's full path, or a name
) STRICT;

INSERT INTO knowledge
SELECT flag.value ->> 0, flag.value ->> 1 FROM latest_run, json_each(flags) AS flag
WHERE flag.value ->> 0 IN ('hints', 'treebank', 'encoder', 'encoder-words', 'related-treebank');
