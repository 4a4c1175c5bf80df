import { textToOctets } from '../base/octets.ts';
import { addFields, editBody, inSequence, tagSubject } from '../lab/edit.ts';
import { authorHop, listHop } from '../lab/plan-hop.ts';
import { deliver, type LessonMessage, ORIGINAL_BODY, withCrlf } from './delivery.ts';
import { type Frame, traceRecipe } from './recipe-trace.ts';

export interface RecipesSettings {
  /** The body as the list sends it. */
  body: string;
  nullRecipe: boolean;
}

export interface RecipesMessage extends LessonMessage {
  frames: Frame[];
}

/** A banner, a rewritten link and a footer, so that the recipe has to skip, copy and restore. */
export const LIST_BODY = `[Sent through the team list]
${ORIGINAL_BODY.replace('cafe.example/menu', 'list.example/out/17')}--
team mailing list
`;

// Every frame holds every line, so the work grows with the square of the length.
const MOST_LINES = 200;

export async function buildRecipesMessage({ body, nullRecipe }: RecipesSettings): Promise<RecipesMessage> {
  if (body.split('\n').length > MOST_LINES)
    throw new Error(
      `The body is longer than the ${MOST_LINES} lines that this figure draws. The lab takes any length.`,
    );
  const edit = inSequence(
    tagSubject('team'),
    addFields('List-Id: <team.list.example>'),
    editBody(() => textToOctets(withCrlf(body && !body.endsWith('\n') ? `${body}\n` : body))),
  );
  const delivered = await deliver([authorHop(), listHop({ edit, nullRecipe })]);
  return { ...delivered, frames: await traceRecipe(delivered.message) };
}
