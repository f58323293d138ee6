CREATE OR REPLACE VIEW analytics.sample_accuracy AS
WITH counted AS (
    SELECT
        sample_id,
        network_class,
        count(*) AS drawn,
        count(decision) AS decided,
        count(*) FILTER (WHERE (decision <> 'benign') = (network_class = 'vandal')) AS agreed
    FROM analytics.samples
    GROUP BY sample_id, network_class
),

-- 1.96 is the normal quantile, and 3.8416 its square.
wilson AS (
    SELECT
        counted.*,
        (counted.agreed + 3.8416 / 2) / (counted.decided + 3.8416) AS centre,
        1.96
        * sqrt(1.0 * counted.agreed * (counted.decided - counted.agreed) / nullif(counted.decided, 0) + 3.8416 / 4)
        / (counted.decided + 3.8416) AS reach
    FROM counted
)

SELECT
    sample_id,
    network_class,
    drawn,
    decided,
    agreed,
    cast(agreed AS double precision) / nullif(decided, 0) AS accuracy,
    cast(round(centre - reach, 6) AS double precision) AS low,
    cast(round(centre + reach, 6) AS double precision) AS high
FROM wilson;

COMMENT ON VIEW analytics.sample_accuracy IS
'How often patrollers agree with the network on a sample, with 95% Wilson intervals.';
COMMENT ON COLUMN analytics.sample_accuracy.sample_id IS 'The sample.';
COMMENT ON COLUMN analytics.sample_accuracy.network_class IS 'reliable, legitimate or vandal.';
COMMENT ON COLUMN analytics.sample_accuracy.drawn IS 'Editors drawn from the class.';
COMMENT ON COLUMN analytics.sample_accuracy.decided IS 'Those with a decision.';
COMMENT ON COLUMN analytics.sample_accuracy.agreed IS 'Those whose decision fits the class.';
COMMENT ON COLUMN analytics.sample_accuracy.accuracy IS 'Agreed over decided; NULL without decisions.';
COMMENT ON COLUMN analytics.sample_accuracy.low IS 'Lower end of the interval.';
COMMENT ON COLUMN analytics.sample_accuracy.high IS 'Upper end of the interval.';
