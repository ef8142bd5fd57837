import { describeSettings } from './form';
import { allowedValues } from './overrides';

/** The settings as Markdown tables, one to a group. */
export function settingsTables(): string {
  return describeSettings()
    .flatMap(({ title, description, fields }) => [
      `## ${title}\n\n${description}\n`,
      '| Key | Name | Default | Takes | Meaning |\n| --- | --- | --- | --- | --- |',
      ...fields.map((field) => {
        const unit = field.unit ? ` (${field.unit})` : '';
        return `| \`${field.key}\` | ${field.title}${unit} | ${String(field.default)} | ${allowedValues(field)} | ${field.description} |`;
      }),
      '',
    ])
    .join('\n');
}
