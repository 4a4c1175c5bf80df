import { textToOctets } from '../../base/octets.ts';
import { addFields, editBody, inSequence, tagSubject } from '../edit.ts';
import { type Frame, traceRecipe } from './recipe-trace.ts';
import { authorHop, deliver, LETTER_BODY, listHop, type Scene, withCrlf } from './scene.ts';

export interface RecipesSettings {
  /** The body as the list sends it. */
  body: string;
  nullRecipe: boolean;
}

export interface RecipesScene extends Scene {
  frames: Frame[];
}

/** A banner, a rewritten link and a footer, so that the recipe has to skip, copy and restore. */
export const LIST_BODY = `[Sent through the team list]
${LETTER_BODY.replace('cafe.example/menu', 'list.example/out/17')}--
team mailing list
`;

// Every frame holds every line, so the work grows with the square of the length.
const MOST_LINES = 200;

export async function stageRecipes({ body, nullRecipe }: RecipesSettings): Promise<RecipesScene> {
  if (body.split('\n').length > MOST_LINES)
    throw new Error(
      `The body is longer than the ${MOST_LINES} lines that this figure draws. The lab takes any length.`,
    );
  const edit = inSequence(
    tagSubject('team'),
    addFields('List-Id: <team.list.example>'),
    editBody(() => textToOctets(withCrlf(body && !body.endsWith('\n') ? `${body}\n` : body))),
  );
  const scene = await deliver([authorHop(), listHop({ edit, nullRecipe })]);
  return { ...scene, frames: await traceRecipe(scene.message) };
}
