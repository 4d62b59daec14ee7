import { parseArgs } from 'node:util';

/** Reads the process's flags, given as names and defaults, and checks them with `convert`. A fault ends the process. */
export function readFlags(usage, defaults, convert) {
  const flags = Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]);
  try {
    const { values } = parseArgs({ options: { ...Object.fromEntries(flags), help: { type: 'boolean' } } });
    if (!values.help) return convert(values);
    console.log(usage);
    process.exit(0);
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

export function count(flag, text, most = Infinity) {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 1 || value > most) throw new Error(`${flag} cannot be "${text}"`);
  return value;
}

export function positive(flag, text) {
  if (!(Number(text) > 0 && Number(text) < Infinity)) throw new Error(`${flag} must be a number above 0`);
  return Number(text);
}

/** A list of some of the choices, or all of them for "all". */
export function someOf(flag, text, choices) {
  const chosen = text === 'all' ? choices : [...new Set(text.split(','))];
  const unknown = chosen.find((name) => !choices.includes(name));
  if (unknown !== undefined) throw new Error(`${flag} cannot have "${unknown}": choose from ${choices.join(', ')}`);
  return chosen;
}
