import type { ReactNode } from 'react';
import { anchors, type FieldKind, REFERENCE_PATH } from '@/lib/reference/tags';
import type { LessonSlug } from '../figures';

export interface Lesson {
  slug: LessonSlug;
  title: string;
  /** One sentence, for the index and the top of the page. */
  summary: string;
  /** What is read before the figure. */
  before: ReactNode;
  /** List items: things to do with the figure, and what each shows. Each starts where the last one ended. */
  experiments: ReactNode;
  after: ReactNode;
}

export const lessonPath = ({ slug }: Pick<Lesson, 'slug'>): string => `/learn/${slug}`;

/** A tag's name, linked to its entry in the reference. */
export function Tag({ name, of = 'signature' }: { name: string; of?: FieldKind }) {
  return (
    <a href={`${REFERENCE_PATH}#${anchors.tag(of, name)}`}>
      <code>{name}=</code>
    </a>
  );
}
