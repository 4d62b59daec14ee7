import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { currentPython } from '../environments.js';
import { classPath } from '../producers/isthmus.js';

export const name = 'The Python and Java examples';

const wordsOf = (text) => text.match(/[\w.]+/g).join(' ');

export async function run() {
  const [, ...rows] = readFileSync('examples/grain-by-mill.csv', 'utf8').split('\n');
  const commands = [
    [currentPython(), 'examples/python/grain_by_mill.py'],
    ['java', '-cp', classPath(), 'examples/java/GrainByMill.java'],
  ];
  const failures = commands.flatMap(([program, ...args]) => {
    const output = execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
    return wordsOf(output).includes(wordsOf(rows.join('\n'))) ? [] : [`${args.at(-1)} prints\n${output}`];
  });
  return { passed: commands.length - failures.length, failures };
}
