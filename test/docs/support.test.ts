import { expect, it } from 'vitest';
import { supportPage } from './support-page.js';

it('docs/support.md is current (run `npm run docs:support`)', async () => {
  await expect(await supportPage()).toMatchFileSnapshot('../../docs/support.md');
});
