import { createEngine } from '../browser.js';
import { MillraceError } from '../ir/errors.js';
import { byId, count } from './dom.js';
import { Workbench } from './workbench.js';

const EXAMPLE = ['grain-by-mill.json', 'mills.parquet', 'deliveries.parquet'];
const MOST_THREADS = 8;

const threads = crossOriginIsolated ? Math.min(navigator.hardwareConcurrency || 1, MOST_THREADS) : 1;
const workbench = new Workbench(await createEngine({ threads }));
const chooser = byId<HTMLInputElement>('files');

byId('threads').textContent = `, on ${count(threads, 'thread')}`;
byId('choose').onclick = () => chooser.click();
byId('example').onclick = () => openExample().catch(workbench.report);
byId('run').onclick = () => workbench.run();
byId('stop').onclick = () => workbench.stop();

chooser.onchange = () => {
  open(chooser.files);
  // Choosing the same file again must count as a change.
  chooser.value = '';
};
addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) workbench.run();
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') open(event.dataTransfer.files);
  });
}

function open(files: FileList | null): void {
  if (files?.length) workbench.open(Array.from(files)).catch(workbench.report);
}

async function openExample(): Promise<void> {
  const files = EXAMPLE.map(async (name) => {
    const response = await fetch(name);
    if (!response.ok) throw new MillraceError('io', `cannot load the example's ${name}: status ${response.status}`);
    return new File([await response.blob()], name);
  });
  return workbench.open(await Promise.all(files), true);
}
