// The recipes, by the id of the feature that each replaces.
// A recipe sees one use and the syntax of its file. It must not know of versions, findings or other files.
import type { Recipe } from '../recipe.ts';
import { globalRecipes } from './globals.ts';
import { methodRecipes } from './method-call.ts';
import { methods } from './methods.ts';
import { moduleRecipes } from './modules.ts';
import { staticRecipe } from './static-member.ts';
import { statics } from './statics.ts';
import { syntaxRecipes } from './syntax.ts';

export const recipes: ReadonlyMap<string, Recipe> = new Map([
  ...methods.flatMap(methodRecipes),
  ...Object.entries(statics).map(([id, member]): [string, Recipe] => [id, staticRecipe(id, member)]),
  ...globalRecipes,
  ...moduleRecipes,
  ...syntaxRecipes,
]);
