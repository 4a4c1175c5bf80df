import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { LessonPage } from '@/components/learn/lesson-page';
import { LESSONS } from '@/components/learn/lessons';

interface Props {
  params: Promise<{ lesson: string }>;
}

export const dynamicParams = false;

export const generateStaticParams = () => LESSONS.map(({ slug }) => ({ lesson: slug }));

async function lessonOf({ params }: Props) {
  const { lesson } = await params;
  return LESSONS.find(({ slug }) => slug === lesson) ?? notFound();
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { title, summary } = await lessonOf(props);
  return { title, description: summary };
}

export default async function Page(props: Props) {
  return <LessonPage lesson={await lessonOf(props)} />;
}
