// All that is needed only once a message is in, as one chunk.
export { Actions } from './actions';
export { Batch } from './batch';
export { warmUp } from './warm-up';
export { Workbench } from './workbench';
