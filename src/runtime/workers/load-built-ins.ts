import type { HostSite } from '../../compiler/codegen/program.js';
import type { ScalarFunction } from '../../ir/functions.js';
import { COMMON_SCALARS } from '../../kernels/common-scalars.js';
import { loadFunctions, loadLibrary } from '../../kernels/load-functions.js';
import type { BuiltIns } from '../lane/host.js';

/** Loads no more than the sites call, so that a browser need not fetch the rest. */
export async function loadBuiltIns(sites: readonly HostSite[]): Promise<BuiltIns> {
  const calls = sites.filter((site) => site.kind !== 'failure');
  await loadFunctions(() => calls.map(({ id }) => id));
  const scalars = calls.filter(({ kind }) => kind === 'scalar' || kind === 'batch');
  const aggregates = calls.filter(({ kind }) => kind !== 'scalar' && kind !== 'batch');
  const common = (id: string): ScalarFunction | undefined => COMMON_SCALARS.find((fn) => fn.id === id);
  const builtIns = {
    scalarById: scalars.every(({ id }) => common(id))
      ? common
      : (await import('../../kernels/scalar-registry.js')).scalarById,
    aggregateById: aggregates.length > 0 ? await loadAggregates(aggregates.map(({ id }) => id)) : undefined,
  };
  const isMissing = (site: (typeof calls)[number]): boolean =>
    !site.id.startsWith('user:') && !(scalars.includes(site) ? builtIns.scalarById : builtIns.aggregateById!)(site.id);
  if (calls.some(isMissing)) await loadLibrary();
  return builtIns;
}

async function loadAggregates(ids: readonly string[]): Promise<BuiltIns['aggregateById']> {
  const { aggregateById, loadRareAggregates } = await import('../../kernels/aggregate-registry.js');
  if (!ids.every(aggregateById)) await loadRareAggregates();
  return aggregateById;
}
