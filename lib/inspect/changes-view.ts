import { compare } from './changes/compare.ts';
import type { Section } from './changes/sections.ts';
import { diffView } from './diff.ts';
import type { Change } from './history.ts';
import { joinViews, listView, noteView, textRow, type View } from './rows.ts';

export interface ChangesStyle {
  decoded?: boolean;
  /** Open with one sentence on what was done. */
  summary?: boolean;
  opened?: readonly string[];
}

const FOLD_IDS: Record<string, string> = { Header: 'h', Body: 'b' };

function sectionView({ title, isPart, note, rows, diffs }: Section, place: number, opened: readonly string[]): View {
  const heading = isPart ? { ...textRow('subheading', title), note } : textRow('heading', title);
  return joinViews([
    listView([heading]),
    note && !isPart ? noteView(note) : listView([]),
    rows ?? listView([]),
    ...diffs.map((diff, index) => diffView(diff, { id: FOLD_IDS[title] ?? `${place}.${index}.`, opened })),
  ]);
}

export function changesView(change: Change, style: ChangesStyle): View {
  const { summary, sections } = compare(change, style.decoded ?? false);
  return joinViews([
    listView(style.summary ? [textRow('summary', summary)] : []),
    ...sections.map((section, place) => sectionView(section, place, style.opened ?? [])),
  ]);
}
