-- The pairs that were skipped or filtered out, each with its cause.
-- :run
-- :reason =     only reasons that contain this text
-- :top = 20     how many rows
SELECT pair, corpora.name AS corpus, line, kind AS stage, reason, detail, target
FROM skips JOIN stages ON stages.id = skips.stage
JOIN pairs ON pairs.id = pair JOIN corpora ON corpora.id = pairs.corpus
WHERE skips.stage IN (SELECT stage FROM run_layers WHERE run = :run
                      UNION SELECT stage FROM layers WHERE :run IS NULL)
  AND instr(reason, :reason) > 0
ORDER BY pair, reason
LIMIT :top;
