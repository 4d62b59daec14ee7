import type { View } from '../../compiler/bind/bind-scope.js';
import { withOutputForms } from '../../compiler/lower/output-forms.js';
import { select } from '../../compiler/lower/select.js';
import { bindingSteps } from '../../compiler/substrait/bind-plan.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { looseIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { columnRef } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import type { Field } from '../../ir/types.js';
import { cast } from '../../kernels/coerce.js';
import { CHUNK_BUFFERING } from '../../runtime/channel.js';
import { pull } from '../../runtime/pull.js';
import type { Entry } from '../catalog/catalog.js';
import { SubstraitBinder } from './binder.js';
import type { Session } from './session.js';

/** A view of the plan's last tree. Each query that reads it binds it to the tables that that query sees. */
export function viewEntry(name: string, plan: Plan, declared: readonly Field[] | undefined, session: Session): Entry {
  const place = `view "${name}"`;
  // The plan that made the view has already been held to the strictness that was asked of it.
  const options = { root: plan.relations.length - 1, strict: false };
  const converted = (root: Relation): Relation =>
    declared === undefined
      ? root
      : select(
          looseIds,
          root,
          root.columns.map((column, i) => cast(columnRef(column), declared[i].type, place)),
        );
  return {
    kind: 'view',
    name,
    async open(catalog, call, within): Promise<View> {
      const path = [...within, name];
      if (within.includes(name)) {
        throw new MillraceError('invalid_plan', 'views form a cycle', { found: path.join(' to '), place });
      }
      const binder = new SubstraitBinder(session, plan, session.values({}), { ...options, ...call });
      const { bound, tables, openExtension } = await binder.bind('run', catalog, path).catch((cause: unknown) => {
        if (!(cause instanceof MillraceError) || cause.place?.startsWith('view ')) throw cause;
        const { code, reason, found, expected } = cause;
        throw new MillraceError(code, reason, {
          found,
          expected,
          cause,
          place: `${place}, ${cause.place ?? 'its plan'}`,
        });
      });
      const whole = converted(bound.query.root);
      return {
        name,
        fields: withOutputForms(whole).map((column, i) => ({ ...column, name: (declared?.[i] ?? column).name })),
        expand: async (scope) =>
          converted(
            (
              await scope.context.drive(
                bindingSteps(plan, tables, { ...options, ...scope, functions: session.functions, openExtension }),
              )
            ).query.root,
          ),
        async *scan(fields, signal) {
          const root = select(
            looseIds,
            whole,
            fields.map((field) => columnRef(whole.columns[field])),
          );
          for await (const chunk of pull(session.producer({ root, output: root.columns }), CHUNK_BUFFERING, signal)) {
            yield { kind: 'chunk', chunk };
          }
        },
      };
    },
  };
}
