"""DataFusion on each query's SQL."""

import datafusion

from serve import serve


def open_peer(files, loaded, threads):
    context = datafusion.SessionContext(datafusion.SessionConfig().with_target_partitions(threads))
    for name, path in files.items():
        if loaded:
            batches = context.read_parquet(path).collect()
            partitions = [batches[i::threads] for i in range(min(threads, len(batches)))]
            context.register_record_batches(name, partitions)
        else:
            context.register_parquet(name, path)
    return lambda name, sql: context.sql(sql).to_arrow_table()


serve(open_peer, datafusion.__version__)
