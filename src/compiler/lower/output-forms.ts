import { type ArrowForm, commonForm, withForm } from '../../ir/arrow-form.js';
import { endsStep, forEachSteps, mapSteps } from '../../ir/list-steps.js';
import type { Assignment, Relation } from '../../ir/relations.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import type { Field } from '../../ir/types.js';
import { inputsOf } from '../../ir/walk-relation.js';

/** By column id. */
type Forms = ReadonlyMap<number, ArrowForm>;

const known = new WeakMap<Relation, Forms>();

/** The root's output, where each column that holds a table's values unchanged has their Arrow form. */
export function withOutputForms(root: Relation, output: readonly Field[] = root.columns): Field[] {
  return atOnce(outputFormSteps(root, output));
}

/** `withOutputForms`, with pauses. */
export function* outputFormSteps(root: Relation, output: readonly Field[] = root.columns): Steps<Field[]> {
  const forms = yield* formsOf(root, new Map());
  return yield* mapSteps(output, ({ name, type }, i) => withForm({ name, type }, forms.get(root.columns[i].id)));
}

function* formsOf(relation: Relation, shared: Map<number, Forms>): Steps<Forms> {
  const forms = known.get(relation);
  if (forms) return forms;
  if (relation.kind === 'with') shared.set(relation.id, yield* formsOf(relation.definition, shared));
  const inputs: Forms[] = [];
  for (const input of inputsOf(relation)) {
    inputs.push(yield* formsOf(input, shared));
    if (endsStep(inputs.length)) yield;
  }
  const found = new Map<number, ArrowForm>();
  yield* forEachSteps(relation.columns, ({ id }, i) => {
    const form = formAt(relation, i, inputs, shared);
    if (form) found.set(id, form);
  });
  known.set(relation, found);
  return found;
}

function formAt(
  relation: Relation,
  position: number,
  inputs: readonly Forms[],
  shared: ReadonlyMap<number, Forms>,
): ArrowForm | undefined {
  const copied = (assignment: Assignment | undefined): ArrowForm | undefined =>
    assignment?.expression.kind === 'column' ? inputs[0].get(assignment.expression.id) : undefined;
  switch (relation.kind) {
    case 'scan':
      return relation.table.fields[relation.fields[position]].form;
    case 'project':
      return copied(relation.assignments[position]);
    case 'aggregate':
      return copied(relation.keys[position]);
    case 'union':
      return relation.inputs.map(({ columns }, i) => inputs[i].get(columns[position].id)).reduce(commonForm);
    case 'reuse':
      return shared.get(relation.id)?.get(relation.sources[position]);
    default: {
      const { id } = relation.columns[position];
      return inputs.find((forms) => forms.has(id))?.get(id);
    }
  }
}
