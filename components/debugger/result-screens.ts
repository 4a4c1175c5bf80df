// All that is needed only once a message is in, as one chunk.
export { HeaderButtons } from './header-buttons';
export { MessageScreen } from './message-screen';
export { TableScreen } from './table-screen';
export { warmUp } from './warm-up';
