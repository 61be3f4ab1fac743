-- The pairs whose correction is begun but not accepted, the latest first.
SELECT pair, stored_at, text
FROM corrections
JOIN correction_history AS last ON last.correction = id AND last.revision = corrections.revision
WHERE corrections.state = 'draft' AND pair NOT NULL
ORDER BY stored_at DESC, pair;
