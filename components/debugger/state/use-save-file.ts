import { download } from '../../ui/browser';
import { fileStem } from './file-stem';
import { useReportContext } from './report-context';

/** Saves a file under a name that starts with the message's, so that the files of two messages do not share one. */
export function useSaveFile(): typeof download {
  const { report } = useReportContext();
  return (ending, content) => download(`${fileStem(report)}.${ending}`, content);
}
