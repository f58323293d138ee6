"""The steps: read tables, fan out on Dask, write tables."""
