import { type Lesson, Tag } from './lesson';

export const recipes: Lesson = {
  slug: 'recipes',
  title: 'Recipes',
  summary: 'A hop that changes a message says how to change it back.',
  before: (
    <>
      <p>
        Ann’s hashes describe the message she sent, but Bo receives the list’s version. To check Ann’s hashes, Bo’s
        server needs the original. The list supplies it as a <em>recipe</em>: a short piece of JSON, carried as base64
        in the <Tag of="instance" name="r" /> of its Message-Instance. A recipe runs <strong>backwards</strong>. The one
        in m=2 takes revision 2 and produces revision 1.
      </p>
      <p>
        A changed body is rebuilt by a list of steps, starting from an empty body. <code>{'{"c":[2,4]}'}</code> copies
        lines 2 to 4 of the newer body, counting from 1. <code>{'{"d":["text"]}'}</code> writes out a line that the hop
        removed or altered, and a <code>u</code> step does the same in base64, for text that is not UTF-8. There is no
        step for deleting: a line that the hop added is simply never copied.
      </p>
      <p>
        Header fields are handled one name at a time, with the same steps. A name that the recipe does not mention stays
        as it is, and a name with an empty list of steps is removed. Fields of one name are counted from the bottom, so
        that adding one on top does not renumber the rest.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Press <b>Next step</b> until the end. The highlighted lines are those that a step reads and writes. Each hash
        matches once its last difference is undone.
      </li>
      <li>
        Show the whole recipe as <b>JSON</b>. The list’s banner and footer appear nowhere in it.
      </li>
      <li>
        Open <b>Change what the list does</b> and delete one of Ann’s lines. The recipe now has to carry that line
        itself.
      </li>
      <li>
        In the same place, give a <b>null recipe</b>. The header can still be rebuilt, but the body cannot.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        A verifier does not have to trust a recipe. It runs it, hashes the result and compares that with the hashes Ann
        signed, so a wrong recipe produces a mismatch. With more revisions it repeats this, from the newest down to the
        first.
      </p>
      <p>
        Sometimes the old content should not travel on, as when a gateway strips a virus. The hop can then write{' '}
        <code>"b":null</code>, which is called a <em>null recipe</em>. It says that the body changed, but not how. No
        earlier body can be checked after that, so the result is a PERMERROR, unless the receiver has chosen to trust
        that domain. Then it is a LOCALPASS.
      </p>
    </>
  ),
};
