import { expect, test } from 'vitest';
import { inputOf } from '@/lib/hosts/worker/named-message';
import { pack, unpack } from '../../documents/pack';
import { INITIAL_STATE } from './debugger-state';
import { textToEditable } from './editable';
import { afterReturn, asNextEntry, needsNewEntry } from './history-steps';
import { reduce } from './reducer';
import { stateToValues, valuesToState } from './saved-state';

const TEXT = 'From: ann@author.example\nSubject: Lunch\n\nShall we meet at noon, or a little later?\n';
const IDENTITY = { messageId: '<1@author.example>', date: '', signatures: [] };
const KEYS = { 's._domainkey.a.example': { records: ['p='], origin: 'given' } };

const content = (text) => ({ input: new Blob([text]), editable: textToEditable(text) });
const open = (kind, more = {}) => ({
  type: 'open',
  message: { source: { kind }, identity: IDENTITY, ...content(TEXT), ...more },
});
const openTable = { type: 'open-table', messages: [{ name: 'a.eml', container: new Blob([TEXT]), start: 0, end: 9 }] };
const setDraft = (draft) => ({ type: 'set-options', options: { draft } });

/** Applies each action as the page does, and gives the state of each history entry. */
function entriesAfter(...actions) {
  const entries = [INITIAL_STATE];
  for (const action of actions) {
    const [before, after] = [entries.at(-1), reduce(entries.at(-1), action)];
    if (needsNewEntry(before, after)) entries.push(asNextEntry(before, after));
    else entries[entries.length - 1] = after;
  }
  return entries;
}
const stateAfter = (...actions) => entriesAfter(...actions).at(-1);
const reloaded = async (state, lost = '') => {
  const saved = stateToValues(state);
  const { [lost]: _lost, ...values } = unpack(pack({ ...saved, tableMessages: await saved.tableMessages }));
  return valuesToState(values);
};

test.each([
  ['another message', open('paste'), true],
  ['a table', openTable, true],
  ['an attached message', { type: 'open-attached', number: 1 }, true],
  ['a returned message', { type: 'set-options', options: { returned: true } }, true],
  ['Clear', { type: 'clear' }, true],
  ['typing over all of it', { type: 'edit', changes: content('x') }, true],
  ['a small edit', { type: 'edit', changes: content(TEXT.replace('noon', 'one')) }, false],
  ['a setting', setDraft('ietf-09'), false],
  ['keys', { type: 'add-keys', keys: KEYS, announce: true }, false],
  ['the sender’s copy', { type: 'set-sent', sent: new Blob(['x']) }, false],
  ['a tab', { type: 'select-panel', panel: 'drafts' }, false],
  ['input that is refused', { type: 'refuse', error: 'No.', text: content('words') }, false],
])('whether %s gets a history entry', (_name, action, isNew) => {
  expect(entriesAfter(open('paste'), action)).toHaveLength(isNew ? 3 : 2);
});

test('two messages that are opened from the same entry have different ids', () => {
  const state = stateAfter(open('paste'));
  expect(reduce(state, open('paste')).message.id).not.toBe(reduce(state, open('paste')).message.id);
});

test('the way back leads to the table, or past recipes and empty boxes to the last message', () => {
  const recipe = open('paste', { identity: null });
  expect(stateAfter(openTable, open('table'), { type: 'open-attached', number: 1 }).stepsBack).toBe(2);
  expect(stateAfter(open('paste'), recipe, recipe, { type: 'clear' }).stepsBack).toBe(3);
  expect(stateAfter(recipe).stepsBack).toBeNull();
});

test('the user’s settings and keys pass to the next paste, and not to a link', () => {
  const state = stateAfter(open('paste'), setDraft('ietf-09'), { type: 'add-keys', keys: KEYS });
  expect(reduce(state, open('paste')).message).toMatchObject({ options: { draft: 'ietf-09' }, keys: KEYS });
  const { options, keys } = reduce(state, open('link')).message;
  expect([options, keys]).toEqual([{}, {}]);
});

test('a table keeps its draft through a row’s own draft and a reload', async () => {
  const row = await reloaded(stateAfter(openTable, setDraft('ietf-09'), open('table'), setDraft('ietf-00')));
  expect(reduce(row, { type: 'back-to-table' }).message.options).toEqual({ draft: 'ietf-09' });
});

test('the rows of an mbox and of single files come back with their own octets, and are not saved twice', async () => {
  const [mbox, file] = [new Blob(['onetwo']), new Blob(['three'])];
  const places = [
    [mbox, 0, 3],
    [file, 0, 5],
    [mbox, 3, 6],
  ];
  const messages = places.map(([container, start, end]) => ({ name: 'a', container, start, end }));
  const state = await reloaded(stateAfter({ type: 'open-table', messages }));
  expect(await Promise.all(state.table.messages.map((row) => inputOf(row).text()))).toEqual(['one', 'three', 'two']);
  expect(stateToValues(state).tableMessages).toBe(stateToValues(state).tableMessages);
});

test('keys that are given for a row reach its table, and no other', async () => {
  const [, table, row] = entriesAfter(openTable, open('table'), { type: 'add-keys', keys: KEYS });
  const returned = afterReturn(await reloaded(table), row);
  expect(returned.pastedKeys).toEqual(KEYS);
  expect(returned.table.messages).toBe(row.table.messages);
  expect(afterReturn(stateAfter(openTable), row).pastedKeys).toEqual({});
});

test('a reload keeps the view, the boxes and the sender’s copy', async () => {
  const { message } = await reloaded(
    stateAfter(
      open('paste', { view: { tab: 'compare' } }),
      { type: 'select-panel', panel: 'drafts' },
      { type: 'keep-state', key: 'mine', value: 'my octets' },
      { type: 'set-sent', sent: new Blob(['the copy']) },
    ),
  );
  expect(message).toMatchObject({ view: { tab: 'compare', panel: 'drafts' }, keptState: { mine: 'my octets' } });
  expect([await message.input.text(), await message.sent.text()]).toEqual([TEXT, 'the copy']);
});

test('a message is not shown without its keys or settings, but is without the sender’s copy', async () => {
  const state = stateAfter(open('link'));
  const states = await Promise.all(
    ['input', 'history', 'keys', 'options', 'sent'].map((lost) => reloaded(state, lost)),
  );
  const sizes = states.map(({ message }) => message.input.size);
  expect(sizes).toEqual([0, 0, 0, 0, TEXT.length]);
});

test('after Clear there is nothing to save', () => {
  const state = stateAfter(open('paste'), setDraft('ietf-09'), { type: 'add-keys', keys: KEYS }, { type: 'clear' });
  expect(stateToValues(state)).toBeNull();
});
