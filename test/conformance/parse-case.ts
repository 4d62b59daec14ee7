// One line of the specification's test-case format, such as
//
//   add(120::i8, 10::i8) [overflow:SATURATE] = 127::i8
//   ((1.0), (2.0)) variance(SAMPLE::enum, col0::fp64) = 0.5::fp64?

import { parseType } from '../../src/ir/parse-type.js';
import type { DataType } from '../../src/ir/types.js';

/** A literal's text, or the parts of a list, struct, column or table. Its type gives the meaning. */
export type Literal = string | Literal[];

export interface FuncType {
  parameters: DataType[];
  result: DataType;
  nullable: boolean;
}

export interface Constant {
  kind: 'constant';
  literal: Literal;
  type: DataType;
}

export interface Call {
  kind: 'call';
  name: string;
  args: Argument[];
}

export type Argument =
  | Constant
  | Call
  | { kind: 'enum' | 'parameter'; name: string }
  | { kind: 'column'; literals: Literal[]; type: DataType }
  | { kind: 'lambda'; parameters: string[]; body: Call | null; type: FuncType };

export interface FunctionCase {
  call: Call;
  options: { name: string; preference: string[] }[];
  result: Constant | 'error' | 'undefined';
}

const TOKEN = /'(?:\\.|''|[^'\\])*'|<!\w+>|::|->|\d[\dT-]*:\d\d:[\d.:+-]*\d|[\w.!+-]+(?<!-)|\S/g;

const LONG_KINDS: Record<string, string> = {
  boolean: 'bool',
  str: 'string',
  vbin: 'binary',
  dec: 'decimal',
  fchar: 'fixedchar',
  vchar: 'varchar',
  fbin: 'fixedbinary',
  iyear: 'interval_year',
  iday: 'interval_day',
  icompound: 'interval_compound',
  pt: 'time',
  pts: 'timestamp',
  ptstz: 'timestamp_tz',
};
const DEFAULT_PARAMETERS: Record<string, string> = { decimal: '<38,0>', interval_day: '<6>', interval_compound: '<6>' };

export const isNull = (literal: Literal) => typeof literal === 'string' && literal.toLowerCase() === 'null';

export function parseCase(line: string, isAggregate: boolean): FunctionCase {
  const tokens = line.match(TOKEN) ?? [];
  let next = 0;
  const accept = (token: string) => tokens[next] === token && ++next > 0;
  const skip = (token: string) => {
    if (!accept(token)) throw new Error(`Expected "${token}" but found "${tokens[next]}"`);
  };
  const word = () => tokens[next++];
  const after = <T>(token: string, read: () => T) => (skip(token), read());
  const listUntil = <T>(close: string, item: () => T) => {
    const items: T[] = [];
    while (!accept(close)) items.push(items.length === 0 ? item() : after(',', item));
    return items;
  };
  const oneOrTuple = <T>(item: () => T) => (accept('(') ? listUntil(')', item) : [item()]);

  const typeText = (): string => {
    const written = word()
      .toLowerCase()
      .replace(/^(u!|precision_)/, '');
    const kind = LONG_KINDS[written] ?? written;
    const head = accept('?') ? `${kind}?` : kind;
    return head + (accept('<') ? `<${listUntil('>', typeText).join()}>` : (DEFAULT_PARAMETERS[kind] ?? ''));
  };
  const type = () => parseType(typeText());
  const funcType = (): FuncType => {
    const nullable = after('func', () => accept('?'));
    const parameters = after('<', () => oneOrTuple(type));
    const result = after('->', type);
    return after('>', () => ({ parameters, result, nullable }));
  };

  const literal = (): Literal => {
    if (accept('(')) return listUntil(')', literal);
    if (accept('[')) return listUntil(']', literal);
    return accept('{') ? listUntil('}', () => [literal(), after(':', literal)]) : word();
  };
  const constant = (): Constant => ({ kind: 'constant', literal: literal(), type: after('::', type) });

  // The cases write a table with no rows as (()).
  const table = isAggregate && tokens[0] === '(' ? (literal() as Literal[][]).filter((row) => row.length > 0) : [];
  const startsLambda = () => /^\( (\w+|\( \w+( , \w+)+ \)) ->/.test(tokens.slice(next).join(' '));
  const argument = (): Argument => {
    if (startsLambda()) {
      const parameters = after('(', () => oneOrTuple(word));
      const body = after('->', call);
      skip(')');
      return { kind: 'lambda', parameters, body, type: after('::', funcType) };
    }
    if (/^[a-z]/i.test(tokens[next]) && tokens[next + 1] === '(') return call();
    const value = literal();
    if (!accept('::')) return { kind: 'parameter', name: value as string };
    if (accept('enum')) return { kind: 'enum', name: value as string };
    if (tokens[next] === 'func') return { kind: 'lambda', parameters: [], body: null, type: funcType() };
    if (isAggregate && Array.isArray(value)) return { kind: 'column', literals: value, type: type() };
    const position = /^col(\d+)$/i.exec(String(value))?.[1];
    if (position) return { kind: 'column', literals: table.map((row) => row[Number(position)]), type: type() };
    return { kind: 'constant', literal: value, type: type() };
  };
  const call = (): Call => ({ kind: 'call', name: word(), args: after('(', () => listUntil(')', argument)) });
  const option = () => ({ name: word(), preference: [after(':', word)] });

  const parsed: FunctionCase = {
    call: call(),
    options: accept('[') ? listUntil(']', option) : [],
    result: after('=', () => (accept('<!ERROR>') ? 'error' : accept('<!UNDEFINED>') ? 'undefined' : constant())),
  };
  if (next < tokens.length && tokens[next] !== '#') throw new Error(`Unexpected "${tokens[next]}"`);
  return parsed;
}
