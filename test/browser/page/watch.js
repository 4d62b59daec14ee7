/** What has happened on this thread, as seen from outside the engine. */
export const seen = { workers: 0, tasks: 0, blobTasks: 0, largestRead: 0, violations: [] };

addEventListener('securitypolicyviolation', ({ blockedURI }) => seen.violations.push(blockedURI));

export const PlainWorker = Worker;

globalThis.Worker = class extends PlainWorker {
  constructor(...args) {
    super(...args);
    seen.workers++;
    this.addEventListener('message', ({ data }) => (seen.tasks += Number(data.kind === 'done')));
  }

  postMessage(message, transfer) {
    if (message.work?.input?.kind === 'deferred') seen.blobTasks++;
    super.postMessage(message, transfer);
  }
};

const { arrayBuffer } = Blob.prototype;

Blob.prototype.arrayBuffer = function () {
  seen.largestRead = Math.max(seen.largestRead, this.size);
  return arrayBuffer.call(this);
};
