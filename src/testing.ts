// `millrace/testing`: the reference interpreter, generated plans and data, and a tester that joins the two.
export type { CaseOptions, TableOptions } from './testing/case-options.js';
export { type DifferentialOptions, type DifferentialReport, differentialTest } from './testing/differential-test.js';
export { interpret } from './testing/interpret-plan.js';
export { arbitraryCase, arbitraryTable, type TestCase } from './testing/test-cases.js';
export { type Disagreement, type RunPlan, UnsupportedCase } from './testing/try-case.js';
