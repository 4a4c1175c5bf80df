import { REFERENCE_PATH } from '@/lib/reference/tags';
import { LESSONS } from './lessons';
import { lessonPath } from './lessons/lesson';
import { PageHeading } from './page-frame';
import { Sources } from './sources';

export function CourseIndex() {
  return (
    <main className="mx-auto max-w-5xl px-3 pt-8 pb-16 sm:px-5 lg:pt-12">
      <PageHeading title="Learn DKIM2">
        A short course for people who know email. It follows one message from Ann, through a mailing list, to Bo. Every
        figure signs and verifies that message in your browser, so you can break it and see what happens.
      </PageHeading>
      <ol aria-label="Lessons" className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
        {LESSONS.map((lesson, index) => (
          <li key={lesson.slug} className="grid">
            <a href={lessonPath(lesson)} className="card hover:border-accent flex flex-col gap-1 p-4">
              <span className="eyebrow">Lesson {index + 1}</span>
              <span className="text-accent text-lg font-semibold">{lesson.title}</span>
              <span className="text-muted leading-6">{lesson.summary}</span>
            </a>
          </li>
        ))}
      </ol>
      <div className="prose mt-8">
        <p>
          To look something up, use the <a href={REFERENCE_PATH}>reference</a> of every tag, result string and known
          mistake.
        </p>
        <Sources />
      </div>
    </main>
  );
}
