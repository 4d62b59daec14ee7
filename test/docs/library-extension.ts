// Writes extensions/functions_library.yaml from the registries.
import { stringify } from 'yaml';
import { LIBRARY_URN } from '../../src/compiler/substrait/dialect/extension-origin.js';
import type { Typing } from '../../src/kernels/define.js';
import { ALL_AGGREGATES, ALL_SCALARS } from '../../src/kernels/library/library.js';
import { describeParameters } from '../../src/kernels/resolve.js';

const HEADER = `# Millrace's functions, with its own options, for the calls that the standard catalogue cannot express.
# Each has one signature, NAME:any. Its description gives the arguments that it takes, and a call states its output type.
# The first value of an option is its default. \`npm run docs:support\` writes this file.
`;

const TRY = {
  name: 'try',
  description: 'The value of its argument, or null where computing that fails.',
  impls: [{ args: [{ value: 'any1' }], nullability: 'DECLARED_OUTPUT', return: 'any1?' }],
};

const unique = <T>(items: T[]) => [...new Set(items)];

function declarations(overloads: readonly Typing[]) {
  return unique(overloads.map(({ name }) => name))
    .sort()
    .map((name) => {
      const named = overloads.filter((overload) => overload.name === name);
      const summaries = unique(named.flatMap(({ summary }) => summary ?? []));
      const description = [...summaries, `Takes ${unique(named.map(describeParameters)).join(' or ')}.`].join(' ');
      const options = unique(named.flatMap(({ options = {} }) => Object.keys(options))).map((option) => [
        option,
        { values: unique(named.flatMap(({ options }) => options?.[option] ?? [])) },
      ]);
      const variadic = {
        min: Math.min(...named.map(({ takes, optional = 0 }) => takes.length - optional)),
        max: named.some((each) => each.variadic) ? undefined : Math.max(...named.map(({ takes }) => takes.length)),
        parameterConsistency: 'INCONSISTENT',
      };
      const impl = {
        args: [{ value: 'any' }],
        variadic,
        options: options.length > 0 ? Object.fromEntries(options) : undefined,
        nullability: 'DECLARED_OUTPUT',
        return: 'any?',
      };
      return { name, description, impls: [impl] };
    });
}

export function libraryExtension() {
  const lines = (functions: { name: string; description: string; impls: object[] }[]) =>
    functions.map(
      ({ name, description, impls }) =>
        `  - name: ${stringify(name)}    description: ${JSON.stringify(description)}\n` +
        `    impls: ${stringify(impls, { collectionStyle: 'flow', lineWidth: 0 })}`,
    );
  const text = [
    HEADER,
    `urn: ${LIBRARY_URN}\nscalar_functions:\n`,
    ...lines([...declarations(ALL_SCALARS), TRY]),
    'aggregate_functions:\n',
    ...lines(declarations(ALL_AGGREGATES)),
  ];
  return text.join('');
}
