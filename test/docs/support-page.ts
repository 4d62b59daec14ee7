// Writes docs/support.md from the tables that the engine itself consults.
import type { DescMessage } from '@bufbuild/protobuf';
import { FUSED_AGGREGATES } from '../../src/compiler/pipelines/decompose-measure.js';
import { RELATIONS } from '../../src/compiler/substrait/bind-relation.js';
import { TYPES } from '../../src/compiler/substrait/bind-type.js';
import type { Profile } from '../../src/compiler/substrait/dialect/profile.js';
import { EXPRESSIONS } from '../../src/compiler/substrait/expressions/bind-expression.js';
import { loadProfiles } from '../../src/compiler/substrait/profiles/choose-profile.js';
import { SOURCES } from '../../src/compiler/substrait/relations/read.js';
import { ExpressionSchema, ReadRelSchema, RelSchema } from '../../src/gen/substrait/algebra_pb.js';
import { TypeSchema } from '../../src/gen/substrait/type_pb.js';
import { isAggregateFunction, isScalarFunction, SPECIAL_FORMS } from '../../src/kernels/calls.js';
import type { Typing } from '../../src/kernels/define.js';
import { EmitterSet } from '../../src/kernels/emit/emitters.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { describeParameters } from '../../src/kernels/resolve.js';
import { WINDOW_FUNCTION_NAMES } from '../../src/kernels/window-functions.js';

const EMITTERS = await EmitterSet.load();

const PROFILES = (await loadProfiles()).toSorted((a, b) => a.title.localeCompare(b.title));

const code = (text: string) => `\`${text.replaceAll('|', '\\|')}\``;
const unique = (items: string[]) => [...new Set(items)];
const yesOrNo = (value: boolean) => (value ? 'yes' : 'no');

function table(header: string[], rows: string[][]) {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const entriesOf = ({ scalars = [], aggregates = [], windows = [] }: Profile) => [...scalars, ...aggregates, ...windows];

/** Producers that have the same names share a mention. */
function otherNames(ours: string) {
  const namesIn = (profile: Profile) =>
    unique(entriesOf(profile).flatMap(([name, entry]) => ('name' in entry && entry.name === ours ? [name] : [])))
      .filter((name) => name !== ours)
      .sort()
      .map(code)
      .join(' ');
  const titlesOf = (names: string) => PROFILES.filter((each) => namesIn(each) === names).map(({ title }) => title);
  return unique(PROFILES.map(namesIn))
    .filter((names) => names !== '')
    .map((names) => `${titlesOf(names).join(', ')}: ${names}`)
    .join('; ');
}

/** The names that a profile builds from a cast, a literal or a part of a nested value. */
function unlistedRows(profile: Profile) {
  const isListed = (name: string) => isScalarFunction(name) || isAggregateFunction(name);
  const names = entriesOf(profile).flatMap(([name, entry]) => ('name' in entry && !isListed(entry.name) ? [name] : []));
  return names.length > 0 ? [[profile.title, unique(names).sort().map(code).join(' ')]] : [];
}

function lossRows({ title, losses = [] }: Profile) {
  return losses.map(({ name, message, before }) => [
    title,
    code(name),
    `${message.replaceAll('|', '\\|')}${before ? ` (in plans before Substrait 0.${before})` : ''}`,
  ]);
}

function refusalRows(profile: Profile) {
  const refusals = entriesOf(profile).flatMap(([name, entry]) => ('refused' in entry ? [{ name, ...entry }] : []));
  return unique(refusals.map(({ refused }) => refused)).map((reason) => {
    const names = refusals.filter(({ refused }) => refused === reason).map(({ name }) => name);
    return [profile.title, unique(names).sort().map(code).join(' '), reason];
  });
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
    const summary = unique(named.flatMap(({ summary }) => summary?.replaceAll('|', '\\|') ?? [])).join(' ');
    const cells = [`${parameters} ${summary}`.trim(), options.map(code).join(', '), yesOrNo(named.some(isFused))];
    return [code(name), ...cells, otherNames(name)];
  });
}

export function supportPage() {
  const header = ['Function', 'Arguments and result', 'Options and enum arguments', 'Fused', "Producers' names"];
  const scalars = functionRows(ALL_SCALARS, (fn) => EMITTERS.of(fn) !== undefined);
  const forms = [...SPECIAL_FORMS.keys()].map((name) => [
    code(name),
    'Evaluated only where needed',
    '',
    'yes',
    otherNames(name),
  ]);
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

A function with a description is beyond Substrait's catalogue, and is [exported](export.md) under Millrace's own extension.
The last column has the producers' functions that their [profiles](producers.md) build from ours.

${table(header, [...scalars, ...forms].sort())}

## Aggregate functions

A fused aggregate keeps its state in the pipeline's hash table. Some calls still run the plain definition on each row:
moments and products with a \`rounding\`, products of decimals, and those that compare or hash nested values.

${table(header, aggregates.sort())}

## Window functions

Every aggregate function, and ${[...WINDOW_FUNCTION_NAMES].sort().map(code).join(', ')}.

## Producers' other functions

These become window functions, casts, literals, conditionals or parts of nested values.

${table(['Producer', 'Functions'], PROFILES.flatMap(unlistedRows))}

## Producers' functions that are refused

${table(['Producer', 'Functions', 'Reason'], PROFILES.flatMap(refusalRows))}

## Notes on what a plan cannot show

\`check\` gives these [notes](producers.md#what-a-plan-cannot-show), with the place in the plan.

${table(['Producer', 'Value', 'Message'], PROFILES.flatMap(lossRows))}
`;
  return page;
}
