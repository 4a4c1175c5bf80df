import { compare } from './changes/compare.ts';
import { fieldChangesView } from './changes/fields-view.ts';
import { isHeaderDiff } from './changes/header.ts';
import type { Section } from './changes/sections.ts';
import { diffView } from './diff.ts';
import type { Transition } from './history.ts';
import { joinViews, listView, noteView, textRow, type View } from './rows.ts';

export interface ChangesStyle {
  decoded?: boolean;
  /** Open with one sentence on what was done. */
  summary?: boolean;
  opened?: readonly string[];
}

function sectionView(section: Section, place: number, { decoded, opened = [] }: ChangesStyle): View {
  const { title, foldId, isPart, note, rows, diffs } = section;
  const heading = isPart ? { ...textRow('subheading', title), note } : textRow('heading', title);
  const diffViews = diffs.map((diff, index) => {
    const style = { id: foldId ?? `${place}.${index}.`, opened };
    return decoded && isHeaderDiff(diff) ? fieldChangesView(diff, style) : diffView(diff, style);
  });
  return joinViews([
    listView([heading]),
    note && !isPart ? noteView(note) : listView([]),
    rows ?? listView([]),
    ...diffViews,
  ]);
}

export function changesView(change: Transition, style: ChangesStyle): View {
  const { summary, sections } = compare(change, style.decoded ?? false);
  return joinViews([
    listView(style.summary ? [textRow('summary', summary)] : []),
    ...sections.map((section, place) => sectionView(section, place, style)),
  ]);
}
