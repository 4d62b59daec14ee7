// Plans as large as producers write them, over tiny tables, each with the rows that it should give.
const range = (count) => Array.from({ length: count }, (_, i) => i);
const A = [0, 3, 4, 9, 1_000_001];

export const TABLES = { t: { a: Int32Array.from(A), b: Int32Array.from(A, (a) => a + 1) } };

const FUNCTIONS = ['or', 'and', 'equal', 'not_equal', 'gt', 'lt', 'add', 'sum'];

// A message is a list of fields, each a JSON name, a protobuf number and a value.
const list = (name, number, items) => [name, number, { items }];
const int = (value) => [['literal', 1, [['i32', 5, value]]]];
const field = (i) => [
  [
    'selection',
    2,
    [
      ['directReference', 1, [['structField', 2, [['field', 1, i]]]]],
      ['rootReference', 4, []],
    ],
  ],
];
const invocation = (name, number, args) => [
  ['functionReference', 1, FUNCTIONS.indexOf(name) + 1],
  list(
    'arguments',
    number,
    args.map((value) => [['value', 3, value]]),
  ),
];
const call = (name, ...args) => [['scalarFunction', 3, invocation(name, 4, args)]];
const chain = (name, operands) => operands.reduce((left, right) => call(name, left, right));
const emit = (mapping) => ['common', 1, [['emit', 2, [list('outputMapping', 1, mapping)]]]];
const I32 = [['i32', 5, [['nullability', 2, 1]]]];
const SCHEMA = [list('names', 1, ['a', 'b']), ['struct', 2, [list('types', 1, [I32, I32]), ['nullability', 3, 2]]]];
const T = [
  [
    'read',
    1,
    [
      ['baseSchema', 2, SCHEMA],
      ['namedTable', 7, [list('names', 1, ['t'])]],
    ],
  ],
];
const filter = (condition) => [['filter', 2, [emit([0]), ['input', 2, T], ['condition', 3, condition]]]];
const wide = (count) => [
  [
    'project',
    7,
    [
      emit(range(count).map((i) => i + 2)),
      ['input', 2, T],
      list(
        'expressions',
        3,
        range(count).map((i) => call('add', field(0), int(i))),
      ),
    ],
  ],
];

function planOf(input, width, rows) {
  const declarations = FUNCTIONS.map((name, i) => [
    [
      'extensionFunction',
      3,
      [
        ['functionAnchor', 2, i + 1],
        ['name', 3, name],
        ['extensionUrnReference', 4, 1],
      ],
    ],
  ]);
  const urn = [
    ['extensionUrnAnchor', 1, 1],
    ['urn', 2, 'extension:io.substrait:functions_arithmetic'],
  ];
  const root = [
    [
      'root',
      2,
      [
        ['input', 1, input],
        list(
          'names',
          2,
          range(width).map((i) => `c${i}`),
        ),
      ],
    ],
  ];
  return {
    plan: [list('extensionUrns', 8, [urn]), list('extensions', 2, declarations), list('relations', 3, [root])],
    rows,
  };
}

const filtered = (condition, keeps) =>
  planOf(
    filter(condition),
    1,
    A.filter(keeps).map((a) => [a]),
  );
const thirds = (count) => range(count).map((i) => int(3 * i));
const isThird = (count) => (a) => a % 3 === 0 && a < 3 * count;
const wideRows = (count) => A.map((a) => range(count).map((i) => a + i));

/** `size` is usual for a producer. `largest` is near the default limit on nodes or, for the nested ones, on depth. */
export const LARGE_PLANS = [
  {
    name: 'items of an IN list',
    size: 10_000,
    largest: 450_000,
    build: (n) =>
      filtered([['singularOrList', 8, [['value', 1, field(0)], list('options', 2, thirds(n))]]], isThird(n)),
  },
  {
    name: 'ORs of equalities',
    size: 5000,
    largest: 55_000,
    build: (n) =>
      filtered(
        chain(
          'or',
          thirds(n).map((value) => call('equal', field(0), value)),
        ),
        isThird(n),
      ),
  },
  {
    name: 'ORs of ranges',
    size: 5000,
    largest: 22_000,
    build: (n) =>
      filtered(
        chain(
          'or',
          thirds(n).map((value) =>
            call('and', call('gt', field(1), value), call('lt', field(0), call('add', value, int(1)))),
          ),
        ),
        isThird(n),
      ),
  },
  {
    name: 'ORs of sums',
    size: 5000,
    largest: 38_000,
    build: (n) =>
      filtered(
        chain(
          'or',
          range(n).map((i) => call('equal', call('add', field(0), int(i)), int(4 * i))),
        ),
        isThird(n),
      ),
  },
  {
    name: 'ANDs of inequalities',
    size: 5000,
    largest: 55_000,
    build: (n) =>
      filtered(
        chain(
          'and',
          thirds(n).map((value) => call('not_equal', field(0), value)),
        ),
        (a) => !isThird(n)(a),
      ),
  },
  { name: 'columns', size: 2000, largest: 70_000, build: (n) => planOf(wide(n), n, wideRows(n)) },
  {
    name: 'columns sorted',
    size: 2000,
    largest: 70_000,
    build: (n) =>
      planOf(
        [
          [
            'sort',
            5,
            [
              ['input', 2, wide(n)],
              list('sorts', 3, [
                [
                  ['expr', 1, field(0)],
                  ['direction', 2, 2],
                ],
              ]),
            ],
          ],
        ],
        n,
        wideRows(n),
      ),
  },
  {
    name: 'columns summed',
    size: 2000,
    largest: 38_000,
    build: (n) =>
      planOf(
        [
          [
            'aggregate',
            4,
            [
              ['input', 2, wide(n)],
              list(
                'measures',
                4,
                range(n).map((i) => [['measure', 1, [...invocation('sum', 7, [field(i)]), ['phase', 4, 3]]]]),
              ),
            ],
          ],
        ],
        n,
        [range(n).map((i) => A.reduce((sum, a) => sum + a + i, 0))],
      ),
  },
  {
    name: 'inputs of a union',
    size: 200,
    largest: 25_000,
    build: (n) => planOf([['set', 8, [list('inputs', 2, unionInputs(n)), ['op', 3, 6]]]], 1, unionRows(n)),
  },
  {
    name: 'nested unions',
    size: 200,
    largest: 450,
    build: (n) =>
      planOf(
        unionInputs(n).reduce((left, right) => [['set', 8, [list('inputs', 2, [left, right]), ['op', 3, 6]]]]),
        1,
        unionRows(n),
      ),
  },
  { name: 'tables in a chain of joins', size: 40, largest: 450, build: (n) => joins(n, (i) => 2 * i) },
  { name: 'tables in a star of joins', size: 40, largest: 450, build: (n) => joins(n, () => 0) },
];

function unionInputs(count) {
  return range(count).map((i) => filter(call('equal', field(0), int(i))));
}

function unionRows(count) {
  return A.filter((a) => a < count).map((a) => [a]);
}

function joins(count, keyOf) {
  const join = (left, i) => [
    [
      'join',
      6,
      [
        ['left', 2, left],
        ['right', 3, T],
        ['expression', 4, call('equal', field(keyOf(i)), field(2 * i + 2))],
        ['type', 6, 1],
      ],
    ],
  ];
  return planOf(
    range(count - 1).reduce(join, T),
    2 * count,
    A.map((a) => range(2 * count).map((i) => a + (i % 2))),
  );
}

/** Written without recursion, since the chains are deeper than the stack. */
export function planText(plan) {
  const parts = [];
  const pending = [plan];
  const pushAll = (open, groups, close) => {
    pending.push({ text: close });
    groups.toReversed().forEach((group, i) => pending.push(...(i > 0 ? [{ text: ',' }] : []), ...group.toReversed()));
    parts.push(open);
  };
  while (pending.length > 0) {
    const next = pending.pop();
    if (Array.isArray(next))
      pushAll(
        '{',
        next.map(([name, , value]) => [{ text: `"${name}":` }, value]),
        '}',
      );
    else if (next.items)
      pushAll(
        '[',
        next.items.map((item) => [item]),
        ']',
      );
    else parts.push(next.text ?? JSON.stringify(next));
  }
  return parts.join('');
}

/** Written backwards, so that each length is known when it is needed. */
export function planBytes(plan) {
  const reversed = [];
  const varint = (n) => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >>> 7)]);
  const prepend = (...bytes) => reversed.push(...bytes.reverse());
  const pending = [...plan];
  while (pending.length > 0) {
    const [name, number, value, start] = pending.pop();
    if (start !== undefined) prepend(...varint(8 * number + 2), ...varint(reversed.length - start));
    else if (typeof value === 'number') prepend(...varint(8 * number), ...varint(value));
    else if (typeof value === 'string')
      prepend(...varint(8 * number + 2), ...varint(value.length), ...Buffer.from(value));
    else if (value.items) for (const item of value.items) pending.push([name, number, item]);
    else pending.push([name, number, value, reversed.length], ...value);
  }
  return Uint8Array.from(reversed.reverse());
}
