import type { Column } from '@/lib/report/table/columns';

/** A wide table has six stacks of up to two cells. A narrow one puts the cells under each other. */
export const WIDE_GRID =
  '@3xl:grid @3xl:grid-cols-[minmax(0,4fr)_8rem_minmax(0,6fr)_minmax(0,4fr)_minmax(0,5fr)_minmax(0,4fr)] @3xl:grid-rows-[auto_1fr]';

export const PLACES: Record<Column, string> = {
  name: '@3xl:col-start-1 @3xl:row-start-1 @3xl:row-span-2',
  verdict: '@3xl:col-start-2 @3xl:row-start-1',
  draft: '@3xl:col-start-2 @3xl:row-start-2',
  diagnosis: '@3xl:col-start-3 @3xl:row-start-1',
  warnings: '@3xl:col-start-3 @3xl:row-start-2',
  atFault: '@3xl:col-start-4 @3xl:row-start-1 @3xl:row-span-2',
  from: '@3xl:col-start-5 @3xl:row-start-1',
  subject: '@3xl:col-start-5 @3xl:row-start-2',
  signers: '@3xl:col-start-6 @3xl:row-start-1',
  dkim1: '@3xl:col-start-6 @3xl:row-start-2',
};
