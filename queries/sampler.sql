-- Whether the sampler has settled: its acceptance rate and likelihood, sweep by sweep (ccm, biccm).
-- :run
-- :step = 10    how many sweeps go into one row
SELECT max(sweep) AS sweep, round(avg(acceptance), 3) AS acceptance,
       round(avg(log_likelihood), 1) AS log_likelihood
FROM run_layers JOIN sampler_sweeps USING (stage)
WHERE run = :run
GROUP BY (sweep - 1) / :step;
