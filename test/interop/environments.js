import { pythonWith } from './python.js';

export const VERSIONS = { datafusion: '55.0.0', pyarrow: '26.0.1', ibis: '4.0.1', duckdb: '1.1.3' };

/** Today's DataFusion and pyarrow. */
export function currentPython() {
  return pythonWith('datafusion', [`datafusion==${VERSIONS.datafusion}`, `pyarrow==${VERSIONS.pyarrow}`]);
}

/** The libraries that people write files with. */
export function writersPython() {
  return pythonWith('writers', [
    'pyarrow==27.0.0',
    'polars==2.2.0',
    'pandas==3.1.2',
    'fastparquet==2026.11.0',
    'duckdb==2.0.1',
  ]);
}

/** The last releases of ibis-substrait and of DuckDB's extension on PyPI, with the older packages that they need. */
export function olderPython() {
  return pythonWith('ibis', [
    `ibis-substrait==${VERSIONS.ibis}`,
    'ibis-framework==9.5.0',
    'substrait==0.21.0',
    'protobuf==6.33.6',
    'pyarrow==17.0.0',
    'pyarrow-hotfix==0.7',
    'pandas==2.3.3',
    `duckdb==${VERSIONS.duckdb}`,
    `duckdb-extension-substrait==${VERSIONS.duckdb}`,
  ]);
}
