"""Long work done away from the request: imports, yearly reports and model runs.

`services.start_job` queues a function. A worker (`worker`) takes it from the queue and watches
(`supervising`) a child process that runs it (`running`). What changes while it runs is in `live`.
"""
