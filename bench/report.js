import { geometricMean } from './measure.js';

export const OURS = 'Millrace';

/** Prints results, each `{ name, times, faults }` with the last two by engine, as they come. */
export class Report {
  results = [];

  constructor(peers, names, runs) {
    this.peers = peers;
    this.width = Math.max(...names.map((name) => name.length));
    console.log(`Milliseconds: the median of ${runs} runs, after the first run (in brackets).`);
    console.log(`A ratio is ${OURS}'s median over the peer's.\n`);
    this.#row('', [OURS.padStart(20), ...peers.map((peer) => peer.padStart(20) + 'ratio'.padStart(7))]);
  }

  add(result) {
    this.results.push(result);
    const { name, times, faults } = result;
    const cell = (time) => (time ? `${time.median.toFixed(1)} (${time.first.toFixed(1)})` : '-').padStart(20);
    const peerCells = (peer) => cell(times[peer]) + (ratioOf(result, peer)?.toFixed(2) ?? '-').padStart(7);
    this.#row(name, [cell(times[OURS]), ...this.peers.map(peerCells)]);
    for (const [engine, fault] of Object.entries(faults)) console.log(`  ${engine} FAILED: ${fault}`);
  }

  /** Prints each peer's mean and our worst ratio. Any fault fails the process. */
  finish() {
    const failed = (engine) => this.results.filter(({ faults }) => faults[engine]).map(({ name }) => name);
    if ([OURS, ...this.peers].some((engine) => failed(engine).length > 0)) process.exitCode = 1;
    if (failed(OURS).length > 0)
      return console.log(`\n${OURS} failed ${failed(OURS).join('; ')}, so there is no mean.`);
    console.log(`\n${process.exitCode ? `${OURS}'s` : 'All'} answers agree. ${OURS}'s time over the peer's:`);
    for (const peer of this.peers) {
      const ratios = ratiosOf(this.results, peer);
      if (ratios.length === 0) {
        console.log(`  ${peer}: nothing to compare`);
        continue;
      }
      const mean = geometricMean(ratios.map(({ ratio }) => ratio)).toFixed(2);
      const worst = ratios.reduce((a, b) => (b.ratio > a.ratio ? b : a));
      const without = failed(peer).length > 0 ? `, without ${failed(peer).join('; ')}, which it failed` : '';
      console.log(
        `  ${peer}: geometric mean ${mean} of ${ratios.length}, worst ${worst.ratio.toFixed(2)} (${worst.name})${without}`,
      );
    }
  }

  #row(name, cells) {
    console.log(name.padEnd(this.width) + cells.join(''));
  }
}

/** Our time over a peer's, for each result in which both were right. */
export function ratiosOf(results, peer) {
  return results.map((result) => ({ name: result.name, ratio: ratioOf(result, peer) })).filter(({ ratio }) => ratio);
}

function ratioOf({ times, faults }, peer) {
  if (!times[OURS] || !times[peer] || faults[OURS] || faults[peer]) return undefined;
  return times[OURS].median / times[peer].median;
}
