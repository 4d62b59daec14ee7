// The binders that load together, when a plan first needs one.
export { bindDdl } from './changes/ddl.js';
export { bindUpdate, bindWrite } from './changes/write.js';
export { bindHigherOrder, bindLambdaInvocation } from './expressions/lambda.js';
export { bindWindowFunction } from './expressions/windows.js';
export { bindExchange } from './relations/exchange.js';
export { bindExpand } from './relations/expand.js';
export {
  bindExtensionLeaf,
  bindExtensionMulti,
  bindExtensionSingle,
  bindExtensionTable,
} from './relations/extension.js';
export { bindLocalFiles } from './relations/local-files.js';
export { bindSet } from './relations/set.js';
export { bindVirtualTable } from './relations/virtual-table.js';
export { bindWindow } from './relations/window.js';
