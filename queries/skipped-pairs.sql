-- The pairs that were skipped or filtered out, each with its cause.
-- :run
-- :reason =     only reasons that contain this text
-- :top = 20     how many rows
SELECT pair, corpora.name AS corpus, line, stage, reason, detail, target
FROM run_skips JOIN pairs ON pairs.id = pair JOIN corpora ON corpora.id = pairs.corpus
WHERE run = :run AND instr(reason, :reason) > 0
ORDER BY pair, reason
LIMIT :top;
