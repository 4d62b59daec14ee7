// The queries that the release wrote as Substrait, with their rows.
import { type AggregateSpec, type Engine, field, type Flow, when } from 'millrace';

export interface Export {
  flowOn(engine: Engine): Flow;
  readonly optimize: boolean;
  readonly names: readonly string[];
  readonly rows: readonly unknown[][];
}

/** Over text, these are declared in `functions_ordering`. */
const ORDERING: readonly AggregateSpec[] = [
  { call: 'min', args: ['grain'], name: 'least' },
  { call: 'max', args: ['grain'], name: 'greatest' },
  { call: 'mode', args: ['grain'], name: 'commonest' },
  { call: 'median', args: ['grain'], name: 'middle', options: { precision: 'EXACT' } },
];

const ordering: Omit<Export, 'optimize'> = {
  flowOn: (engine) => engine.from('deliveries').aggregate(...ORDERING),
  names: ['least', 'greatest', 'commonest', 'middle'],
  rows: [['barley', 'wheat', 'rye', 'rye']],
};

const report: Omit<Export, 'optimize'> = {
  flowOn: (engine) =>
    engine
      .from('deliveries')
      .filter(field('grain').isIn(['rye', 'oats', 'wheat']))
      .join('mills', { leftKeys: 'mill', rightKeys: 'id', joinType: 'left_outer' })
      .withColumns({ weight: when(field('tonnes').gt(5), field('tonnes').mul(2), 1) })
      .groupBy('name')
      .aggregate({ function: 'sum', target: 'weight', name: 'total' }, { function: 'count', name: 'n' }, ORDERING[1])
      .orderBy(field('total').desc(), 'name')
      .offset(0)
      .limit(2),
  names: ['name', 'total', 'n', 'greatest'],
  rows: [
    ['Heron', 32n, 2n, 'wheat'],
    ['Foxglove', 1n, 1n, 'oats'],
  ],
};

/** By the name of the file. */
export const EXPORTS: Readonly<Record<string, Export>> = {
  ordering: { ...ordering, optimize: false },
  report: { ...report, optimize: false },
  'report-optimized': { ...report, optimize: true },
};
