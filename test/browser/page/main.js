import * as scenarios from './scenarios.js';

globalThis.run = async (name, ...args) => {
  // The policy does not bind a call from the debugger, so the scenario starts in a task of the page's own.
  await new Promise((resolve) => setTimeout(resolve));
  return scenarios[name](...args);
};
