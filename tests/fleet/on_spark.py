"""Spark gives the table that one machine does. It needs Java, so `make thorough STAGES=spark` runs it."""

import datetime
import os
import sys

import pyarrow as pa
import pytest
from fleet.fleets import assert_same, awkward
from pyspark.sql import DataFrame, SparkSession

import pywb


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    os.environ |= {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "7",
        "spark.sql.execution.arrow.maxRecordsPerBatch": "1000",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
    }
    with SparkSession.builder.master("local[2]").config(map=settings).getOrCreate() as session:
        yield session


@pytest.mark.parametrize("pool", [False, True])
def test_the_same_table_and_no_job_until_it_is_asked_for(spark, pool, tmp_path):
    frame = awkward(200)
    frame.to_parquet(path := str(tmp_path / "fleet.parquet"))
    rows, tracker = spark.read.parquet(path).repartition(5), spark.sparkContext.statusTracker()
    before = len(tracker.getJobIdsForGroup())
    table = pywb.group_table(rows, "part", ahead=[365], pool=pool)
    assert isinstance(table, DataFrame) and len(tracker.getJobIdsForGroup()) == before
    assert_same(table.toPandas(), pywb.group_table(frame, "part", ahead=[365], pool=pool))


def test_keys_keep_their_type(spark):
    keys = {"lot.id": [2**60 + 1] * 3 + [None], "built": [datetime.date(2024, 1, 1)] * 4}
    rows = pa.table({**keys, "days": [5.0, 9, 12, 4], "failed": [True, True, False, False]})
    table = pywb.group_table(spark.createDataFrame(rows), list(keys))
    assert {row["lot.id"] for row in table.collect()} == {2**60 + 1, None}
    assert table.dtypes[:2] == [("lot.id", "bigint"), ("built", "date")]
    assert pywb.group_table(spark.createDataFrame(rows).limit(0), list(keys)).count() == 0
