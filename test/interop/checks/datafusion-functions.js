import { currentPython } from '../environments.js';
import { askPython } from '../python-plans.js';

export const name = "DataFusion's functions";

export async function run() {
  const script = new URL('../sql/walk_functions.py', import.meta.url);
  const { names, running, refused, untried, plans, failures } = askPython(currentPython(), script, {});
  const notes = [
    `${running} of ${names} names run. Plans: ${JSON.stringify(plans)}`,
    `refused by name: ${refused.join(' ')}`,
    `with no answer or no plan from DataFusion: ${untried.join(' ')}`,
  ];
  return { passed: plans.right, failures, notes };
}
