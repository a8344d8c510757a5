"""Many cases of one workbook, or many workbooks, on every core or on a Dask cluster."""

from pvsheet.batch.many import calc_many
from pvsheet.batch.run import run_batch
from pvsheet.batch.summary import Monitor, Summary

__all__ = ["Monitor", "Summary", "calc_many", "run_batch"]
