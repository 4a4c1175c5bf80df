import type { Report } from '@/lib/report/schema';
import { Article, TxtRecord } from './parts';

export function UnusableKeyArticle({ problem, published, hint }: Report['unusableKeys'][number]) {
  return (
    <Article title="A key could not be used">
      <p>{problem}</p>
      {[...new Set(published)].map((text) => (
        <TxtRecord key={text} text={text} what="the published record" />
      ))}
      {hint && <p className="text-muted">Hint: {hint}</p>}
    </Article>
  );
}
