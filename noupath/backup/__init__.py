"""One archive of every table and every stored file, which either kind of database can restore.

`archive` is the format, `tables` moves rows in and out, `writing` and `restoring` do the work.
"""
