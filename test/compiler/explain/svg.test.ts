import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { wrap } from '../../../src/compiler/explain/svg-markup.js';
import { testEngine } from '../../support/engines.js';
import * as p from '../../support/plans.js';
import { describeShared, sharedPath } from '../../support/shared.js';

const TAG = /<\/?(?:svg|g|rect|path|text|title)(?: (?!style|on|href)[\w-]+="[^"<]*")*\/?>/g;
const CARD = /<g transform="translate\((\d+) (\d+)\)"><title>[^<]*<\/title><rect width="(\d+)" height="(\d+)"/g;
const EDGE = /<path d="M(\d+) (\d+)V(\d+)[^"]*" fill="none"/g;

const numbersIn = (svg: string, pattern: RegExp) =>
  [...svg.matchAll(pattern)].map((found) => found.slice(1).map(Number));

it('keeps the picture in the docs current', async () => {
  const engine = await testEngine();
  for (const name of ['mills', 'deliveries']) await engine.register(name, `examples/data/${name}.parquet`);
  const svg = await engine.explain(readFileSync('examples/grain-by-mill.json'), { format: 'svg' });
  expect(svg).toMatch(/^<svg xmlns="[^"]*" width="(\d+)" height="(\d+)" viewBox="0 0 \1 \2"/);
  await expect(svg).toMatchFileSnapshot('../../../docs/plan.svg');
});

it.each(['checked', 'optimized'] as const)('keeps names and values text in the %s plan', async (stage) => {
  const name = '</text><script>"&\0\u001b\uffff\u202e]]>';
  const rows = p.read(name, 'v:string');
  rows.read.baseSchema.names = [name];
  const plan = p.plan(p.filter(rows, p.fn('equal', p.field(0), p.str(name + '😀'.repeat(200)))), 'v');
  const svg = await (await testEngine()).explain(plan, { stage, format: 'svg' });
  expect(svg.replace(TAG, '').replace(/&(amp|lt|gt|quot);|\n/g, '')).not.toMatch(/[<>&\p{Cc}\p{Cs}\uffff\u202e]/u);
  expect(svg).toContain(`&lt;script&gt;&quot;&amp;\\u0000\\u001b\\uffff\\u202e]]&gt;${'😀'.repeat(200)}'\n`);
});

it.each([
  ['a = 1 and bb = 22', ['a = 1 and', 'bb = 22']],
  ['abcdefghijklmn', ['abcdefghij', 'klmn']],
  ['one, two, three, four, five', ['one, two,', 'three, fo…']],
  ['水車小屋の粉', ['水車小屋の', '粉']],
  ['\ud800', ['\\ud800']],
  ['', []],
])('wraps %j', (content, lines) => {
  expect(wrap(content, 10, 2)).toEqual(lines);
});

it('draws a deep plan and a wide one, and refuses one that is too large', async () => {
  const engine = await testEngine();
  const t = p.read('t', 'k:i32');
  const draw = (rel) => engine.explain(p.plan(rel, 'k'), { stage: 'checked', format: 'svg' });
  const union = (count) => p.set('UNION_ALL', ...Array(count).fill(t));
  const deep = Array.from({ length: 400 }).reduce((input) => p.fetch(input, 5), t);
  expect(numbersIn(await draw(deep), CARD)).toHaveLength(401);
  expect(numbersIn(await draw(union(50)), CARD)).toHaveLength(51);
  await expect(draw(union(1000))).rejects.toMatchObject({ code: 'limit' });
});

describeShared('the pictures of TPC-H', () => {
  it('have no card on another or on an edge, and Q5 and Q21 fit a phone', async () => {
    const engine = await testEngine();
    const cases = JSON.parse(readFileSync(sharedPath('corpus/cases.json'), 'utf8'));
    for (const { id, plan, tables } of cases.filter(({ id }) => /^tpch\/q\d+-isthmus$/.test(id))) {
      for (const [name, file] of Object.entries(tables)) await engine.register(name, sharedPath('corpus', file));
      for (const stage of ['checked', 'optimized'] as const) {
        const svg = await engine.explain(readFileSync(sharedPath('corpus', plan)), { stage, format: 'svg' });
        const cards = numbersIn(svg, CARD);
        const edges = numbersIn(svg, EDGE).map(([x, bottom, top]) => [x, top, 1, bottom - top]);
        const meets = ([x, y, w, h], [u, v, a, b]) => x < u + a && u < x + w && y < v + b && v < y + h;
        expect(edges, id).toHaveLength(cards.length - 1);
        const hidden = [...cards, ...edges].filter((box) => cards.some((card) => card !== box && meets(box, card)));
        expect(hidden, `${id}, ${stage}`).toEqual([]);
        if (/q05|q21/.test(id) && stage === 'optimized')
          expect(Number(/width="(\d+)"/.exec(svg)[1])).toBeLessThanOrEqual(390);
      }
    }
  });
});
