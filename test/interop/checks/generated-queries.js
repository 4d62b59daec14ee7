import { currentPython } from '../environments.js';
import { askPython } from '../python-plans.js';

export const name = 'generated queries';

export async function run() {
  const script = new URL('../sql/judge_generated.py', import.meta.url);
  const { queries, unanswered, plans, failures } = askPython(currentPython(), script, {});
  const notes = [`DataFusion answers ${queries - unanswered} of ${queries}. Plans: ${JSON.stringify(plans)}`];
  return { passed: plans.right, failures: plans.right ? failures : ['no plan is right', ...failures], notes };
}
