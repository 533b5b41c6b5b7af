"""The table of a Dask or a Spark frame. Nothing runs until it is asked for.

The rows go to buckets by the hash of their keys, so that each group is whole in one. Only a sample of the
rows, and for pooling a few dozen numbers from each group, ever come together in one process.
"""

import pickle
from collections.abc import Iterator
from typing import Any

from pywb._extras import optional
from pywb._fleet.job import Job
from pywb._render.table import NUMBERS, key_name
from pywb._summary.contents import Row

# So many samples are merged at a time.
SAMPLES_IN_A_TASK = 32
BUCKET, PARCEL = "pywb_bucket", "pywb_parcel"


def on_dask(job: Job, frame: Any) -> Any:
    frames, delayed = optional("dask.dataframe", "A Dask frame"), optional("dask", "A Dask frame").delayed
    if frame.index.name in job.by and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    job.check_keys(list(frame.columns))
    frame = frame.reset_index(drop=True)
    samples = list(map(delayed(job.sample), frame.to_delayed()))
    while len(samples) > SAMPLES_IN_A_TASK:
        firsts = range(0, len(samples), SAMPLES_IN_A_TASK)
        samples = [delayed(job.sample)(*samples[first : first + SAMPLES_IN_A_TASK]) for first in firsts]
    settled = delayed(job.settle)(*samples)
    buckets = frame.shuffle(on=job.by, ignore_index=True).to_delayed()
    summaries = (delayed(job.summaries)(bucket, settled) for bucket in buckets)
    population = delayed(job.population)(*summaries) if job.pool else ()
    tables = [delayed(job.bucket_table)(bucket, settled, population) for bucket in buckets]
    return frames.from_delayed(tables, meta=job.empty_table(frame._meta), verify_meta=False)


def _parcel(value: Any) -> Any:
    """Return a table of one cell, in which a value passes from one stage of a Spark job to the next."""
    return optional("pyarrow", "A Spark frame").table({PARCEL: [pickle.dumps(value)]})


def _opened(parcels: Any) -> list[Any]:
    return list(map(pickle.loads, parcels[PARCEL].to_pylist()))


def on_spark(job: Job, frame: Any) -> Any:
    functions, types = (optional(f"pyspark.sql.{name}", "A Spark frame") for name in ("functions", "types"))
    if not hasattr(frame.groupBy(), "applyInArrow"):
        raise TypeError("a table of groups needs Spark 4.0 or later.")
    job.check_keys(frame.columns)
    count, parcels = int(frame.sparkSession.conf.get("spark.sql.shuffle.partitions")), f"{PARCEL} binary"
    fields = [types.StructField(key_name(name), frame.schema[name].dataType) for name in job.by]
    # Spark cannot hand a function a column whose name has a point in it.
    names, frame = frame.columns, frame.toDF(*(f"column_{k}" for k in range(len(frame.columns))))
    keys = [frame.columns[names.index(name)] for name in job.by]
    buckets = frame.withColumn(BUCKET, functions.pmod(functions.xxhash64(*keys), count).cast("int"))

    def gathered(stage: Any, work: Any) -> Any:
        return stage.groupBy(functions.lit(True)).applyInArrow(
            lambda table: _parcel(work(*_opened(table))), parcels
        )

    def in_buckets(shared: Any, work: Any, schema: Any) -> Any:
        copies = shared.withColumn(
            BUCKET, functions.explode(functions.sequence(functions.lit(0), functions.lit(count - 1)))
        )
        both = buckets.groupBy(BUCKET).cogroup(copies.groupBy(BUCKET))
        return both.applyInArrow(
            lambda rows, parcel: work(rows.drop_columns(BUCKET).rename_columns(names), *_opened(parcel)),
            schema,
        )

    def sampled(batches: Iterator[Any]) -> Iterator[Any]:
        samples: list[Any] = []
        for batch in batches:
            rows = optional("pyarrow", "A Spark frame").Table.from_batches([batch]).rename_columns(names)
            samples = [job.sample(*samples, rows)]
        yield from _parcel(samples[0]).to_batches() if samples else ()

    def with_population(*pairs: tuple[Any, Any]) -> tuple[Any, ...]:
        return next(settled for settled, _ in pairs if settled), job.population(
            *(numbers for _, numbers in pairs)
        )

    def summarised(rows: Any, shared: tuple[Any]) -> Any:
        return _parcel((shared[0] if len(rows) else None, job.summaries(rows, *shared)))

    shared = gathered(frame.mapInArrow(sampled, parcels), lambda *samples: (job.settle(*samples),))
    if job.pool:
        shared = gathered(in_buckets(shared, summarised, parcels), with_population)
    fields += (
        types.StructField(name, types.DoubleType() if name in NUMBERS else types.StringType())
        for name in Row._fields
    )
    return in_buckets(shared, lambda rows, own: job.bucket_table(rows, *own), types.StructType(fields))
