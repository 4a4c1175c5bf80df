'use client';
import { Recipe } from '@/components/debugger/inspector/recipe';
import { useReportContext } from '@/components/debugger/state/report-context';
import { Verdict } from '@/components/debugger/verdict/verdict';
import { Disclosure } from '@/components/ui/disclosure';
import { buildRecipesMessage, LIST_BODY, type RecipesSettings } from '@/lib/lessons/recipes';
import { LinesInput, Toggle } from './controls';
import { Figure } from './figure';
import { RecipePlayer } from './recipe-player';

const INITIAL: RecipesSettings = { body: LIST_BODY, nullRecipe: false };

function WholeRecipe() {
  const instance = useReportContext().report.instances.at(-1);
  return instance?.recipe && <Recipe id={instance.id} title="The whole recipe" recipe={instance.recipe} />;
}

export default function RecipesFigure() {
  return (
    <Figure
      id="recipes"
      title="Run the list’s recipe"
      initial={INITIAL}
      build={buildRecipesMessage}
      controls={({ body, nullRecipe }, update) => (
        <div className="w-full">
          <Disclosure summary="Change what the list does">
            <LinesInput
              label="The body as the list sends it"
              rows={10}
              value={body}
              onChange={(body) => update({ body })}
            />
            <Toggle
              label="The list gives a null recipe for the body"
              value={nullRecipe}
              onChange={(nullRecipe) => update({ nullRecipe })}
            />
          </Disclosure>
        </div>
      )}
    >
      {({ frames }) => (
        <>
          <RecipePlayer frames={frames} />
          <WholeRecipe />
          <Verdict />
        </>
      )}
    </Figure>
  );
}
