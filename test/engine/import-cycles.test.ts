import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*? from '(\.[^']*)\.js';/gms;

it('has no cycle among the imports of values', () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const importsOf = (file: string) =>
    [...readFileSync(join('src', file), 'utf8').matchAll(VALUE_IMPORT)].map(([, to]) =>
      join(dirname(file), `${to}.ts`),
    );
  const cleared = new Set<string>();
  const visit = (file: string, path: string[]) => {
    expect(path, `a cycle through ${file}`).not.toContain(file);
    if (!cleared.has(file)) for (const next of importsOf(file)) visit(next, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(importsOf('index.ts')).toContain('engine/engine.ts');
});
