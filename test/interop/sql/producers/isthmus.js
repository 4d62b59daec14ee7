import { fileURLToPath } from 'node:url';
import { currentPython } from '../../environments.js';
import { inCalciteDialect } from '../../isthmus/calcite-dialect.js';
import { javaCommand } from '../../producers/isthmus.js';
import { askPython } from '../../python-plans.js';

const PROGRAM = fileURLToPath(new URL('../../isthmus/AnswerQueries.java', import.meta.url));

export { name, version } from '../../producers/isthmus.js';

/** The answers are Calcite's own, from the same JVM, and DataFusion's for the windows that Calcite cannot run. */
export function cases({ tables, queries }) {
  return askPython(currentPython(), new URL('../isthmus_cases.py', import.meta.url), {
    tables,
    queries: queries.map(({ name, sql }) => ({ name, sql: inCalciteDialect(sql) })),
    command: javaCommand(PROGRAM),
  });
}
