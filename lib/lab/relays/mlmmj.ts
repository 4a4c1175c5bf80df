import type { Edit } from '../edit.ts';
import { hasTag, subjectOf, withSubject } from './header.ts';
import { editMessage, withFields } from './part.ts';
import { appendText } from './text.ts';

const TAG = '[team]';

/** An imitation of mlmmj. It does not read MIME, so its footer may follow base64 or a closing delimiter. */
export function mlmmj(domain: string): Edit {
  const fields = [`List-Id: <team.${domain}>`, `List-Post: <mailto:team@${domain}>`, `Reply-To: team@${domain}`];
  const footer = ['-- ', `To leave, write to team+unsubscribe@${domain}`];
  return editMessage(
    (message) => (hasTag(message, TAG) ? message : withSubject(message, `${TAG} ${subjectOf(message)}`)),
    (message) => withFields(message, ...fields, 'Precedence: list'),
    (message) => ({ ...message, content: appendText(message.content, footer) }),
  );
}
