// Writes docs/support.md from the tables that the engine itself consults.
import type { DescMessage } from '@bufbuild/protobuf';
import { format } from 'prettier';
import { FUSED_AGGREGATES } from '../../src/compiler/pipelines/decompose-measure.js';
import { RELATIONS } from '../../src/compiler/substrait/bind-relation.js';
import { TYPES } from '../../src/compiler/substrait/bind-type.js';
import { EXPRESSIONS } from '../../src/compiler/substrait/expressions/bind-expression.js';
import { SOURCES } from '../../src/compiler/substrait/relations/read.js';
import { ExpressionSchema, ReadRelSchema, RelSchema } from '../../src/gen/substrait/algebra_pb.js';
import { TypeSchema } from '../../src/gen/substrait/type_pb.js';
import { SPECIAL_FORMS } from '../../src/kernels/calls.js';
import type { Typing } from '../../src/kernels/define.js';
import { EmitterSet } from '../../src/kernels/emit/emitters.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { describeParameters } from '../../src/kernels/resolve.js';
import { WINDOW_FUNCTION_NAMES } from '../../src/kernels/window-functions.js';

const EMITTERS = await EmitterSet.load();

const code = (text: string) => `\`${text}\``;
const unique = (items: string[]) => [...new Set(items)];
const yesOrNo = (value: boolean) => (value ? 'yes' : 'no');

function table(header: string[], rows: string[][]) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function members(noun: string, { oneofs: [oneof] }: DescMessage, handlers: object) {
  const rows = oneof.fields.map(({ name, localName }) => [code(name), yesOrNo(localName in handlers)]);
  return table([noun, 'Supported'], rows.sort());
}

function functionRows<T extends Typing>(overloads: readonly T[], isFused: (overload: T) => boolean) {
  return unique(overloads.map(({ name }) => name)).map((name) => {
    const named = overloads.filter((overload) => overload.name === name);
    const options = unique(named.flatMap(({ options = {} }) => Object.keys(options))).sort();
    const parameters = unique(named.map(describeParameters)).map(code).join(' ');
    return [code(name), parameters, options.map(code).join(', '), yesOrNo(named.some(isFused))];
  });
}

export function supportPage() {
  const header = ['Function', 'Arguments', 'Options and enum arguments', 'Fused'];
  const scalars = functionRows(ALL_SCALARS, (fn) => EMITTERS.of(fn) !== undefined);
  const forms = [...SPECIAL_FORMS.keys()].map((name) => [code(name), 'Evaluated only where needed', '', 'yes']);
  const aggregates = functionRows(
    ALL_AGGREGATES,
    ({ name }) => FUSED_AGGREGATES.includes(name) || name in EMITTERS.aggregates,
  );
  const page = `# Substrait support

\`npm run docs:support\` writes this page from the engine's registries. Names are those of Substrait's protobuf
schema, in all its releases. A plan that uses something marked "no" fails with the code \`unsupported\`.
[Producers](producers.md) covers plans that depart from the specification, and the fields that are refused or are hints.

## Relations

${members('Relation', RelSchema, RELATIONS)}

${members('Source of a read', ReadRelSchema, SOURCES)}

## Expressions

The deleted \`enum\` is read only among the \`args\` of a call.

${members('Expression', ExpressionSchema, EXPRESSIONS)}

## Types

The user-defined types are the unsigned integers, and Arrow's large and time types.

${members('Type', TypeSchema, TYPES)}

## Scalar functions

A fused function is compiled into its pipeline's WebAssembly loop, for its common types and default options. Any
other call runs the function's plain definition, with the same result.

${table(header, [...scalars, ...forms].sort())}

## Aggregate functions

A fused aggregate keeps its state in the pipeline's hash table. Some calls still run the plain definition on each row:
moments and products with a \`rounding\`, products of decimals, and those that compare or hash nested values.

${table(header, aggregates.sort())}

## Window functions

Every aggregate function, and ${[...WINDOW_FUNCTION_NAMES].sort().map(code).join(', ')}.
`;
  return format(page, { parser: 'markdown' });
}
