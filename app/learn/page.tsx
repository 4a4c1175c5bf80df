import type { Metadata } from 'next';
import { CourseIndex } from '@/components/learn/course-index';

export const metadata: Metadata = {
  title: 'Learn',
  description: 'A short course on DKIM2 for people who know email, taught on live messages.',
};

export default function LearnPage() {
  return <CourseIndex />;
}
