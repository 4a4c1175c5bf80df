import { REFERENCE_PATH } from '@/lib/reference/tags';
import { LessonFigure } from './figures';
import { LESSONS } from './lessons';
import { type Lesson, lessonPath } from './lessons/lesson';
import { CourseLink, PageFrame, PageHeading, type SideLink } from './page-frame';

function Neighbour({ rel, link }: { rel: 'prev' | 'next'; link: SideLink | undefined }) {
  if (!link) return null;
  return (
    <a
      href={link.href}
      rel={rel}
      className={`card hover:border-accent px-4 py-3 ${rel === 'next' ? 'col-start-2 text-right' : ''}`}
    >
      <span className="text-muted block text-xs">{rel === 'next' ? 'Next' : 'Previous'}</span>
      <span className="text-accent text-base font-medium">{link.title}</span>
    </a>
  );
}

export function LessonPage({ lesson }: { lesson: Lesson }) {
  const index = LESSONS.indexOf(lesson);
  const links: SideLink[] = [
    ...LESSONS.map((each, at) => ({
      href: lessonPath(each),
      title: each.title,
      number: at + 1,
      current: at === index,
    })),
    { href: REFERENCE_PATH, title: 'Reference' },
  ];
  return (
    <PageFrame label="Lessons" links={links}>
      <article>
        <PageHeading
          above={
            <>
              <CourseLink /> · Lesson {index + 1} of {LESSONS.length}
            </>
          }
          title={lesson.title}
        >
          {lesson.summary}
        </PageHeading>
        <div className="prose">
          {lesson.before}
          <h2>Things to try</h2>
          <ol aria-label="Things to try">{lesson.experiments}</ol>
        </div>
        <LessonFigure slug={lesson.slug} />
        <noscript>The figure signs and checks mail in your browser, so it needs JavaScript.</noscript>
        <div className="prose">{lesson.after}</div>
      </article>
      <nav aria-label="Previous and next" className="mt-10 grid max-w-2xl grid-cols-2 gap-3">
        <Neighbour rel="prev" link={links[index - 1]} />
        <Neighbour rel="next" link={links[index + 1]} />
      </nav>
    </PageFrame>
  );
}
