// Every type that the release exports, and the values that programs make of them. This is compiled, and not run.
import type { RecordBatch, Schema } from 'apache-arrow';
import type * as node from 'millrace';
import type * as browser from 'millrace/browser';
import type * as ir from 'millrace/ir';
import type * as testing from 'millrace/testing';

// prettier-ignore
export type NodeTypes = [
  node.AggregateSpec, node.Allowances, node.BatchSource, node.BytesInput, node.CheckResult, node.ColumnBatch,
  node.CsvReadOptions, node.CustomDeclaration, node.CustomNode, node.DatasetInput, node.Declaration, node.Engine,
  node.EngineOptions, node.ErrorCode, node.EvaluateInput, node.ExecuteOptions, node.ExplainOptions,
  node.ExportOptions, node.ExtensionDetail, node.ExtensionHandler, node.FileSystem, node.Flow, node.FlowInput,
  node.FlowJoinOptions, node.FolderEntry, node.GroupedFlow, node.HashJoinType, node.Limits, node.LiteralValue,
  node.MemoryFiles, node.NodeBuilder, node.NodeContext, node.NodeDeclaration<'fetch'>, node.NodeFactory,
  node.NodeInput, node.NodeOptions, node.NodeSite, node.Nursery, node.NurseryOptions, node.Operand, node.Partitioning,
  node.PlanOptions, node.PlanSource, node.PreparedNode, node.PreparedPlan, node.Progress, node.QueryResult,
  node.ReadableFile, node.RunOptions, node.ScanOptions, node.Scheduler, node.Selector, node.SortKeySpec, node.Source,
  node.SourceBatch, node.SourceOptions, node.StreamPlan, node.TableInput, node.TableListing, node.Task,
  node.TaskGroup, node.TaskOptions, node.Throttle, node.ThrottleOptions, node.Trace, node.WritableFile,
  node.WritableFileSystem, node.WriteOptions, node.WrittenFile,
];

// prettier-ignore
export type BrowserTypes = [
  browser.AggregateSpec, browser.Allowances, browser.BatchSource, browser.BytesInput, browser.CheckResult,
  browser.ColumnBatch, browser.CsvReadOptions, browser.CustomDeclaration, browser.CustomNode, browser.DatasetInput,
  browser.Declaration, browser.Engine, browser.EngineOptions, browser.ErrorCode, browser.EvaluateInput,
  browser.ExecuteOptions, browser.ExplainOptions, browser.ExportOptions, browser.ExtensionDetail,
  browser.ExtensionHandler, browser.FileSystem, browser.Flow, browser.FlowInput, browser.FlowJoinOptions,
  browser.FolderEntry, browser.GroupedFlow, browser.HashJoinType, browser.Limits, browser.LiteralValue,
  browser.MemoryFiles, browser.NodeBuilder, browser.NodeContext, browser.NodeDeclaration<'fetch'>,
  browser.NodeFactory, browser.NodeInput, browser.NodeOptions, browser.NodeSite, browser.Nursery,
  browser.NurseryOptions, browser.Operand, browser.Partitioning, browser.PlanOptions, browser.PlanSource,
  browser.PreparedNode, browser.PreparedPlan, browser.Progress, browser.QueryResult, browser.ReadableFile,
  browser.RunOptions, browser.ScanOptions, browser.Scheduler, browser.Selector, browser.SortKeySpec, browser.Source,
  browser.SourceBatch, browser.SourceOptions, browser.StreamPlan, browser.TableInput, browser.TableListing,
  browser.Task, browser.TaskGroup, browser.TaskOptions, browser.Throttle, browser.ThrottleOptions, browser.Trace,
  browser.WritableFile, browser.WritableFileSystem, browser.WriteOptions, browser.WrittenFile,
];

// prettier-ignore
export type IrTypes = [
  ir.Aggregate, ir.AggregateCall, ir.AnySubquery, ir.Assignment, ir.Call, ir.Column, ir.ColumnRef, ir.Conditional,
  ir.DataType, ir.Expression, ir.Fetch, ir.Field, ir.Filter, ir.Frame, ir.FrameBound, ir.InList, ir.Join, ir.JoinKey,
  ir.JoinType, ir.Literal, ir.Logical, ir.Measure, ir.OptimizerHooks, ir.OrderBy, ir.Parameter, ir.Project,
  ir.Relation, ir.Reuse, ir.RuleStage, ir.ScalarSubquery, ir.Scan, ir.SelectK, ir.SortKey, ir.Try, ir.Union,
  ir.UserRule, ir.Value, ir.Values, ir.Window, ir.WindowCall, ir.WindowColumn, ir.With,
];

// prettier-ignore
export type TestingTypes = [
  testing.CaseOptions, testing.DifferentialOptions, testing.DifferentialReport, testing.Disagreement, testing.RunPlan,
  testing.TableOptions, testing.TestCase,
];

// A program may make these itself, as for a stand-in in its tests, so none can gain a member that is required.
export const limits: node.Limits = {
  planBytes: 1,
  depth: 1,
  nodes: 1,
  groupingSets: 1,
  valueLength: 1,
  milliseconds: 1,
};
export const allowances: node.Allowances = { read: [], write: [], network: [] };
export const progress: node.Progress = { rows: 0 };
export const listing: node.TableListing = { name: '', kind: 'view' };
export const written: node.WrittenFile = { path: '', rows: 0, bytes: 0 };
export const entry: node.FolderEntry = { name: '', kind: 'file', isLink: true };
export const batch: node.ColumnBatch = { length: 0, columns: { day: new Date() } };
export const customNode: node.CustomNode = { pause() {}, resume() {} };
export const column: ir.Field = { name: '', type: { kind: 'timestamp_tz', precision: 6, nullable: true } };
export const codes: node.ErrorCode[] = [
  'invalid_plan',
  'unsupported',
  'invalid_data',
  'execution',
  'limit',
  'io',
  'cancelled',
];

export function sourceOf(schema: Schema, batches: () => AsyncIterable<RecordBatch>): node.BatchSource {
  return { schema, batches };
}

export function withOptionalMethods(files: node.FileSystem, file: node.ReadableFile, blob: Blob): node.FileSystem {
  return {
    ...files,
    open: async () => ({ ...file, version: '1' }),
    isPortable: () => false,
    blobAt: () => ({ blob, version: '1' }),
  };
}

/** A program may call a file system as well as supply one. */
export async function copy(files: node.WritableFileSystem, from: string, to: string): Promise<void> {
  const [source, target] = [await files.open(from), await files.create(to)];
  await target.write(await source.slice(0, source.byteLength));
  await Promise.all([source.close(), target.close(), files.kindOf(to), files.list(to), files.remove(from)]);
}
