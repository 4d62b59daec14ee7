import { escapeControls } from '../../ir/escape-controls.js';
import type {
  ChangeDescription,
  Explanation,
  NodeDescription,
  PipelineDescription,
  QueryDescription,
  RunDescription,
} from './explanation.js';

export const STAGES = ['checked', 'optimized', 'pipelines', 'code'] as const;
export type Stage = (typeof STAGES)[number];

/** Without a stage: the optimized plan, and then its pipelines. */
export function formatText({ changes = [], run, ...query }: Explanation, stage?: Stage): string {
  const comment = stage === 'code' ? ';; ' : '';
  const paragraphs = [
    ...changes.map((change) => [comment + formatChange(change), ...formatQuery(change, stage)]),
    formatQuery(query, stage),
    ...(run ? [[formatRun(run)]] : []),
  ];
  return `${paragraphs.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function formatQuery(
  { plan, rules = [], pipelines = [], code = '' }: Partial<QueryDescription>,
  stage?: Stage,
): string[] {
  if (!plan) return [];
  switch (stage) {
    case 'checked':
      return formatNodes(plan, true);
    case 'optimized':
      return [...formatNodes(plan), '', `rules: ${escapeControls(rules.join(', ')) || 'none'}`];
    case 'pipelines':
      return pipelines.map(formatPipeline);
    case 'code':
      return [code];
    case undefined:
      return [...formatNodes(plan), '', 'pipelines:', ...pipelines.map(formatPipeline)];
  }
}

export function formatNodes(root: NodeDescription, withSchemas = false): string[] {
  const lines: string[] = [];
  const visit = (node: NodeDescription, outer: string): void => {
    const isSubquery = node.role?.startsWith('subquery');
    if (isSubquery) lines.push(`${outer}${node.role}:`);
    const indent = isSubquery ? `${outer}  ` : outer;
    lines.push(`${indent}${node.kind} ${node.detail}${inBrackets([formatRows(node)])}`);
    if (withSchemas) lines.push(`${indent}  -> (${formatColumns(node)})`);
    for (const input of node.inputs) visit(input, `${indent}  `);
  };
  visit(root, '');
  return lines;
}

export function formatColumns({ columns }: NodeDescription): string {
  return escapeControls(columns.map(({ name, type }) => `${name}: ${type}`).join(', '));
}

export function formatRows(
  { estimatedRows, actualRows }: NodeDescription,
  count: (rows: number) => string = String,
): string {
  const estimate = estimatedRows === undefined ? undefined : `~${count(estimatedRows)}`;
  const unit = (actualRows ?? estimatedRows) === 1 ? 'row' : 'rows';
  if (actualRows === undefined) return estimate ? `${estimate} ${unit}` : '';
  return `${count(actualRows)} ${unit}${estimate ? `, est. ${estimate}` : ''}`;
}

export function formatChange({ table, action }: ChangeDescription): string {
  return `change to ${escapeControls(JSON.stringify(table))}: ${action}`;
}

export function formatPipeline({ id, steps, needs, hostCalls, milliseconds }: PipelineDescription): string {
  const notes = [
    needs.length > 0 ? `needs ${needs.join(', ')}` : '',
    hostCalls ? `in JavaScript: ${escapeControls(hostCalls.join(', '))}` : '',
    milliseconds === undefined ? '' : formatTime(milliseconds),
  ];
  return `${id}: ${steps.join(' -> ')}${inBrackets(notes)}`;
}

export function formatRun({ milliseconds, peakBytes, spilledBytes }: RunDescription): string {
  return `time ${formatTime(milliseconds)}, peak memory ${formatBytes(peakBytes)}, spilled ${formatBytes(spilledBytes)}`;
}

export function formatTime(milliseconds: number): string {
  return `${milliseconds.toFixed(milliseconds < 100 ? 1 : 0)} ms`;
}

function formatBytes(bytes: number): string {
  const power = [3, 2, 1].find((each) => bytes >= 1024 ** each);
  return power ? `${(bytes / 1024 ** power).toFixed(1)} ${' KMG'[power]}iB` : `${bytes} B`;
}

function inBrackets(notes: readonly string[]): string {
  const text = notes.filter(Boolean).join('; ');
  return text && `  (${text})`;
}
