import type { I32 } from '../../wasm/operands.js';
import type { SharedBreaker } from '../pipelines/pipeline.js';
import { type BreakerCode, RowStore } from './breaker-code.js';
import type { PipelineContext } from './pipeline-context.js';
import type { SharedPlan } from './program.js';

export class SharedCode implements BreakerCode {
  private readonly rows: RowStore;

  constructor(private readonly breaker: SharedBreaker) {
    this.rows = new RowStore(0, breaker.pipelines);
  }

  get stride(): number {
    return this.rows.layout.bytes;
  }

  consume(context: PipelineContext): void {
    const fill = this.rows.keep(context, [], this.breaker.columns);
    fill(this.rows.append(context));
  }

  finish(): SharedPlan {
    return { kind: 'shared', rowBytes: this.stride };
  }

  open(context: PipelineContext, row: I32): void {
    this.rows.bind(context, this.breaker.columns, row);
  }
}
