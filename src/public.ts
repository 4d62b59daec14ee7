// All that `millrace` exports on every platform. Each platform's entry adds its `createEngine`.
export type { AggregateSpec } from './compiler/declare/aggregate-specs.js';
export { call, Expr, field, literal, parameter, when } from './compiler/declare/expr.js';
export type { LiteralValue, Operand, Selector } from './compiler/declare/expr.js';
export type { HashJoinType, SortKeySpec } from './compiler/declare/node-options.js';
export type { PlanSource } from './compiler/substrait/decode.js';
export type { Connection, Engine, EvaluateInput, TableListing } from './engine/connection.js';
export type {
  CallOptions,
  ConnectionOptions,
  CreateOptions,
  EngineOptions,
  ExecuteOptions,
  ExplainOptions,
  ExportOptions,
  PlanOptions,
  RunOptions,
  Trace,
} from './engine/host/options.js';
export type { CheckResult, PreparedPlan, QueryResult, StreamPlan } from './engine/statement/results.js';
export type { TableInput } from './engine/tables/table-entries.js';
export type { ExtensionDetail, ExtensionHandler } from './engine/nodes/extension-handlers.js';
export type { BatchSource } from './io/arrow/stream-table.js';
export type { Limits } from './ir/limits.js';
export type { BadRow, CsvReadOptions } from './io/csv/csv-options.js';
export type { BytesInput, DatasetInput } from './io/dataset/dataset-options.js';
export type { Partitioning } from './io/dataset/partitioning.js';
export type { ScanOptions } from './engine/flow/scan.js';
export type { WriteOptions, WrittenFile } from './io/dataset-writer/write-options.js';
export type { FileSystem, FolderEntry, ReadableFile, WritableFile, WritableFileSystem } from './io/file-system.js';
export type { HttpOptions } from './io/http/http-options.js';
export type { Allowances } from './io/guard-files.js';
export { type MemoryFiles, memoryFiles } from './io/memory-files.js';
export { type ErrorCode, MillraceError } from './ir/errors.js';
export type { Note, NotedRow } from './ir/note.js';
export type { Progress } from './runtime/progress.js';
export { type Nursery, nursery, type NurseryOptions } from './runtime/scheduler/nursery.js';
export type { Scheduler, Task, TaskOptions } from './runtime/scheduler/scheduler.js';
export { type TaskGroup, taskGroup } from './runtime/scheduler/task-group.js';
export { type Throttle, throttle, type ThrottleOptions } from './runtime/scheduler/throttle.js';
export {
  type CustomDeclaration,
  type Declaration,
  declare,
  defineNode,
  type NodeBuilder,
  type NodeDeclaration,
  type NodeOptions,
  sequence,
} from './engine/flow/declaration.js';
export type { Flow, FlowInput, FlowJoinOptions, GroupedFlow } from './engine/flow/flow.js';
export { type NodeFactory, type NodeSite, type PreparedNode } from './engine/nodes/custom-node.js';
export type { CustomNode, NodeContext, NodeInput } from './engine/nodes/node-protocol.js';
export type { ColumnBatch, SourceBatch } from './engine/flow/source-batch.js';
export type { Source, SourceOptions } from './engine/flow/source.js';
export type { DialectName } from './compiler/substrait/profiles/choose-profile.js';
