const parameter = /\{(\w+)\}/g;
const section = /\[([^\]]*)\]/g;

/**
 * Replaces each `{name}` by its value, and each section, `[this|that]`, by the first of its choices whose parameters
 * are all defined, or by nothing. Values are never read as templates.
 */
export function fillTemplate(template: string, values: Readonly<Record<string, string | undefined>>): string {
  const isComplete = (choice: string): boolean => parametersOf(choice).every((name) => values[name] !== undefined);
  return template
    .replace(section, (_, choices: string) => choices.split('|').find(isComplete) ?? '')
    .replace(parameter, (_, name: string) => values[name] ?? '');
}

export function parametersOf(template: string): string[] {
  return Array.from(template.matchAll(parameter), ([, name = '']) => name);
}

/** The parameters outside every section, which the template cannot do without. */
export function requiredParametersOf(template: string): string[] {
  return parametersOf(template.replace(section, ''));
}
