import { tableFromArrays } from 'apache-arrow';
import { createEngine } from '../dist/index.js';
import { LARGE_PLANS, planBytes, planText, TABLES } from './large-plan-shapes.js';

const USAGE = 'Usage: node bench/large-plans.js [SCALE] [PART-OF-A-NAME]';

const [scale = '1', only = ''] = process.argv.slice(2);
if (!(Number(scale) > 0)) throw new Error(USAGE);

const engine = await createEngine({ threads: 1 });
for (const [name, columns] of Object.entries(TABLES)) await engine.register(name, tableFromArrays(columns));

const cell = (milliseconds) => milliseconds.toFixed(0).padStart(5);

console.log('Milliseconds from the plan to its last row, each in one run (and of processor time)\n');
for (const { name, size, build } of LARGE_PLANS.filter((shape) => shape.name.includes(only))) {
  const count = Math.round(size * Number(scale));
  const { plan } = build(count);
  const times = [];
  for (const [form, source] of Object.entries({ binary: planBytes(plan), JSON: planText(plan) })) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    await engine.execute(source).toTable();
    const { user, system } = process.cpuUsage(usage);
    times.push(`${form} ${cell(performance.now() - start)} (${cell((user + system) / 1000)})`);
  }
  console.log(`${String(count).padStart(6)} ${name.padEnd(28)} ${times.join('   ')}`);
}
await engine.close();
