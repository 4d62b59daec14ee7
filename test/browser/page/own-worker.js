import * as scenarios from './scenarios.js';

onmessage = async ({ data: [name, ...args] }) => {
  try {
    postMessage({ result: await scenarios[name](...args), seen: scenarios.observed() });
  } catch (error) {
    postMessage({ error: String(error) });
  }
};
