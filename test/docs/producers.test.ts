import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { RULES } from '../../src/compiler/substrait/dialect/rules.js';

it('docs/producers.md lists exactly the adaptations', () => {
  const page = readFileSync(new URL('../../docs/producers.md', import.meta.url), 'utf8');
  const section = page.split(/^## /m).find((text) => text.startsWith('Adaptations'))!;
  const listed = [...section.matchAll(/^- (.*)$/gm)].map(([, sentence]) => sentence);
  expect(listed.sort()).toEqual(Object.values(RULES).sort());
});
