import { listed } from '@/lib/base/words';
import { anchors, EARLY_TAGS, type FieldKind, FLAGS, TAGS, type TagEntry } from '@/lib/reference/tags';
import { Entries, Entry } from './entries';

function TagRows({ tags, idOf }: { tags: TagEntry[]; idOf(name: string): string }) {
  return tags.map(({ name, title, meaning }) => (
    <Entry
      key={name}
      id={idOf(name)}
      term={
        <>
          <code className="wire inline-block min-w-10 font-semibold">{name}=</code> {title}
        </>
      }
    >
      {meaning}
    </Entry>
  ));
}

export function TagEntries({ kind }: { kind: FieldKind }) {
  return (
    <Entries>
      <TagRows tags={TAGS[kind]} idOf={(name) => anchors.tag(kind, name)} />
    </Entries>
  );
}

export function FlagEntries() {
  return (
    <Entries>
      {[...FLAGS].map(([name, meaning]) => (
        <Entry key={name} id={anchors.flag(name)} term={<code className="wire font-semibold">{name}</code>}>
          {meaning}
        </Entry>
      ))}
    </Entries>
  );
}

export function EarlyTagEntries() {
  return EARLY_TAGS.map(({ drafts, kind, tags }) => (
    <Entries key={`${drafts}${kind}`} title={`${listed(drafts)}: the ${kind} field`}>
      <TagRows tags={tags} idOf={(name) => `${anchors.tag(kind, name)}-in-${drafts.join('-')}`} />
    </Entries>
  ));
}
