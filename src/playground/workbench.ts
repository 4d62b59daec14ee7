import { MillraceError } from '../ir/errors.js';
import type { Engine, ExplainOptions, PlanOptions, PlanSource, Trace } from '../public.js';
import { byId, count, element, note, toolbar } from './dom.js';
import { clearError, showError } from './error-view.js';
import { graphView } from './graph-view.js';
import { ParameterForm } from './parameter-form.js';
import { PlanEditor } from './plan-editor.js';
import { resultView } from './result-view.js';
import { isData, TableList } from './table-list.js';
import { Tabs, type View } from './tabs.js';
import { timingsView } from './timings-view.js';

const TABS = ['Result', 'Graph', 'Pipelines', 'Timings', 'Checked', 'Optimized', 'Code'] as const;

type Views = Partial<Record<(typeof TABS)[number], View>>;

const NO_PLAN = 'Drop a plan, or load the example.';

/** Takes what is on the page through the engine, and shows what became of it. */
export class Workbench {
  private readonly editor = new PlanEditor();
  private readonly tableList = new TableList(() => this.run());
  private readonly form = new ParameterForm();
  private readonly tabs = new Tabs(TABS);
  private latest = new AbortController();
  private running: Promise<void> = Promise.resolve();

  constructor(private readonly engine: Engine) {
    this.tabs.replace({}, NO_PLAN);
  }

  /** Data files join the tables, and a plan replaces the plan. */
  async open(files: readonly File[], replacesTables = false): Promise<void> {
    const kinds = await Promise.all(files.map(isData));
    const plans = files.filter((_, i) => !kinds[i]);
    if (plans.length > 1) {
      const found = plans.map(({ name }) => name).join(', ');
      const expected = 'one plan, and tables that end in .parquet, .arrow or .csv';
      throw new MillraceError('io', 'several files look like plans', { found, expected });
    }
    if (replacesTables) this.tableList.clear();
    for (const [i, file] of files.entries()) if (kinds[i]) this.tableList.add(file);
    if (plans.length > 0) await this.editor.open(plans[0]);
    this.run();
  }

  /** Stops the last run, and begins when it has ended. */
  run(): void {
    this.stop();
    const { signal } = (this.latest = new AbortController());
    this.running = this.running.then(() => (signal.aborted ? undefined : this.runNow(signal)));
  }

  stop(): void {
    this.latest.abort();
  }

  readonly report = (error: unknown): void => showError(error, this.editor);

  private async runNow(signal: AbortSignal): Promise<void> {
    const { plan } = this.editor;
    clearError();
    if (plan === undefined) return this.finish({}, NO_PLAN, '');
    let explanations: Views = {};
    try {
      setStatus('Running…', true);
      await this.registerTables();
      const parameters = this.form.update((await this.engine.check(plan)).parameters);
      explanations = this.explanations(plan, { parameters });
      this.tabs.replace(explanations, 'Running…');
      let trace: Trace | undefined;
      const start = performance.now();
      const result = await this.engine
        .execute(plan, { parameters, signal, onTrace: (given) => (trace = given) })
        .toTable();
      const status = `${count(result.numRows, 'row')} in ${Math.round(performance.now() - start).toLocaleString('en')} ms`;
      const views: Views = {
        Result: () => resultView(result, this.report),
        Timings: trace && (() => timingsView(trace!)),
      };
      this.finish({ ...explanations, ...views }, 'This run has none.', status);
    } catch (error) {
      if (!signal.aborted) this.report(error);
      this.finish(explanations, 'The plan did not run to its end.', signal.aborted ? 'Stopped' : 'Failed');
    }
  }

  private finish(views: Views, placeholder: string, status: string): void {
    this.tabs.replace(views, placeholder);
    setStatus(status, false);
  }

  /** Each run starts from the files, whatever an earlier plan has written. */
  private async registerTables(): Promise<void> {
    for (const { name } of this.engine.tables()) await this.engine.unregister(name);
    for (const { name, file } of this.tableList.tables) {
      if (this.engine.tables().some((table) => table.name === name)) {
        throw new MillraceError('io', `two tables are named "${name}"`);
      }
      await this.engine.register(name, file);
    }
  }

  private explanations(plan: PlanSource, options: PlanOptions): Views {
    const explain = (more: ExplainOptions): Promise<string> => this.engine.explain(plan, { ...options, ...more });
    const text = (stage: ExplainOptions['stage']) => async (): Promise<Node[]> => [
      element('pre', {}, await explain({ stage })),
    ];
    let analyze = false;
    const setAnalyzes = (checked: boolean): void => {
      analyze = checked;
      this.tabs.refresh('Graph');
    };
    return {
      Graph: async () => graphView(await this.graph(explain, analyze), analyze, setAnalyzes),
      Pipelines: text('pipelines'),
      Checked: async () => {
        const { adaptations } = await this.engine.check(plan, options);
        return [...adaptations.map((adaptation) => toolbar(note(adaptation))), ...(await text('checked')())];
      },
      Optimized: text('optimized'),
      Code: text('code'),
    };
  }

  /** Counting rows is a run of its own, which can be stopped. If it fails, the graph still shows the estimates. */
  private async graph(explain: (options: ExplainOptions) => Promise<string>, analyze: boolean): Promise<string> {
    if (!analyze) return explain({ format: 'svg' });
    const { signal } = this.latest.signal.aborted ? (this.latest = new AbortController()) : this.latest;
    const stop = byId<HTMLButtonElement>('stop');
    stop.disabled = false;
    try {
      return await explain({ format: 'svg', analyze, signal });
    } catch (error) {
      if (!signal.aborted) this.report(error);
      return explain({ format: 'svg' });
    } finally {
      if (signal === this.latest.signal) stop.disabled = true;
    }
  }
}

function setStatus(text: string, isRunning: boolean): void {
  byId('status').textContent = text;
  byId<HTMLButtonElement>('stop').disabled = !isRunning;
}
