import { KeyRound, TriangleAlert } from 'lucide-react';
import { count } from '@/lib/base/words';
import type { TableRow } from '@/lib/report/table/columns';
import { RateLimitWait } from '../debugger/rate-limit-wait';
import { LinkButton, Remark } from '../debugger/remark';

interface Props {
  rows: readonly TableRow[];
  /** A sentence that says where keys can be given by hand. */
  pasteHint: string;
  /** Must check again at least the rows whose keys were missing or could not be fetched. */
  onCheckAgain(): void;
}

/** Says why some rows have no keys yet, and what to do about it. */
export function KeyNotices({ rows, pasteHint, onCheckAgain }: Props) {
  const failed = rows.filter(({ summary }) => summary?.lookUpFailed).length;
  return (
    <>
      <RateLimitWait />
      {failed > 0 && (
        <Remark Icon={TriangleAlert} tone="text-warn">
          A DNS look-up failed for {count(failed, 'message')}. <LinkButton onClick={onCheckAgain}>Try again</LinkButton>
        </Remark>
      )}
      {rows.some(({ summary }) => summary?.lacksKeys) && (
        <Remark Icon={KeyRound}>
          Some keys are not in DNS. {pasteHint} <LinkButton onClick={onCheckAgain}>Ask DNS again</LinkButton>
        </Remark>
      )}
    </>
  );
}
