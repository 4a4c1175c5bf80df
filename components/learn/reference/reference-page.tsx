import { anchors } from '@/lib/reference/tags';
import { CourseLink, PageFrame, PageHeading } from '../page-frame';
import { Sources } from '../sources';
import { MistakeEntries, ResultEntries, StringEntries } from './result-entries';
import { EarlyTagEntries, FlagEntries, TagEntries } from './tag-entries';

const SECTIONS = [
  {
    id: 'instance-tags',
    title: 'Message-Instance tags',
    lead: 'One field for each revision of the message. It needs m= and h=.',
    entries: <TagEntries kind="instance" />,
  },
  {
    id: 'signature-tags',
    title: 'DKIM2-Signature tags',
    lead: 'One field for each hop. It needs i=, m=, t=, d= and s=, and either nd= or both mf= and rt=.',
    entries: <TagEntries kind="signature" />,
  },
  {
    id: 'flags',
    title: 'Flags',
    lead: 'The values of a signature’s f=, with commas between them. Any other flag has no effect.',
    entries: <FlagEntries />,
  },
  {
    id: 'key-tags',
    title: 'DNS record tags',
    lead: 'A key is a TXT record at selector._domainkey.domain. DKIM1 and DKIM2 share it.',
    entries: <TagEntries kind="key" />,
  },
  {
    id: 'results',
    title: 'Results',
    lead: 'A message gets one result for its whole chain.',
    entries: <ResultEntries />,
  },
  {
    id: 'strings',
    title: 'Result strings',
    lead: 'These are listed in the order of checking, and the first problem decides the result. <x> stands for a field’s number, and <y> for the value at fault. Each entry also gives the code that the JSON report uses, the section of draft -08, and any other wording under older drafts.',
    entries: <StringEntries />,
  },
  {
    id: 'mistakes',
    title: 'Known mistakes',
    lead: 'When a hash, a signature or a recipe fails, the debugger looks for these causes, alone and in combination, under DKIM2 and DKIM1. Beside each is how to mend it.',
    entries: <MistakeEntries />,
  },
  {
    id: 'dkim1-tags',
    title: 'DKIM1 tags',
    lead: 'The DKIM-Signature field of RFC 6376. Several letters mean something else here than in DKIM2.',
    entries: <TagEntries kind="dkim1" />,
  },
  {
    id: anchors.earlyTags,
    title: 'Tags of early formats',
    lead: 'Four wire formats came before the working group’s drafts. These are the tags in which they differ from today’s.',
    entries: <EarlyTagEntries />,
  },
];

const LINKS = SECTIONS.map(({ id, title }) => ({ href: `#${id}`, title }));

export function ReferencePage() {
  return (
    <PageFrame label="On this page" links={LINKS}>
      <PageHeading above={<CourseLink />} title="Reference">
        Every tag, result string and known mistake, in the words that the debugger uses.
      </PageHeading>
      <div className="prose">
        <Sources />
      </div>
      <nav aria-label="Sections" className="mt-5 flex flex-wrap gap-1.5 xl:hidden">
        {LINKS.map(({ href, title }) => (
          <a key={href} href={href} className="button">
            {title}
          </a>
        ))}
      </nav>
      {SECTIONS.map(({ id, title, lead, entries }) => (
        <section key={id} id={id} aria-label={title} className="mt-12 scroll-mt-6">
          <h2 className="text-xl font-semibold tracking-tight">{title}</h2>
          <p className="text-muted mt-1 max-w-2xl leading-6">{lead}</p>
          {entries}
        </section>
      ))}
    </PageFrame>
  );
}
