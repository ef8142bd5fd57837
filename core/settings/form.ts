import { z } from 'zod';
import { assert } from '../support/errors';
import { type SettingLabel, settingLabels, settingsSchema } from './schema';

export type SettingValue = string | number | boolean;

export interface SettingField extends Omit<SettingLabel, 'options'> {
  key: string;
  type: 'switch' | 'choice' | 'number' | 'integer' | 'text';
  default: SettingValue;
  options: { value: string; label: string }[];
  min?: number;
  max?: number;
  /** Whether a number may be left as "auto". */
  automatic: boolean;
}

export interface SettingGroup {
  title: string;
  description: string;
  fields: SettingField[];
}

/** The schema as plain data, for the form and the manual. */
export function describeSettings(): SettingGroup[] {
  return Object.entries(settingsSchema.shape).map(([group, schema]) => {
    const fields = Object.entries<z.ZodDefault>(schema.unwrap().shape).map(([name, field]) =>
      describeField(`${group}.${name}`, field),
    );
    return { ...labelOf(schema), fields };
  });
}

function labelOf(schema: z.ZodType): SettingLabel {
  const label = settingLabels.get(schema);
  assert(label, 'Every setting needs a label');
  return label;
}

function describeField(key: string, schema: z.ZodDefault): SettingField {
  const label = labelOf(schema);
  const inner = schema.unwrap();
  const automatic = inner instanceof z.ZodUnion;
  const kind = automatic ? inner.options[0] : inner;
  const field = { ...label, key, default: schema.parse(undefined) as SettingValue, options: [], automatic };
  if (kind instanceof z.ZodNumber) {
    return {
      ...field,
      type: kind.format === 'safeint' ? 'integer' : 'number',
      min: kind.minValue ?? undefined,
      max: kind.maxValue ?? undefined,
    };
  }
  if (kind instanceof z.ZodEnum) {
    const options = kind.options.map(String).map((value) => ({ value, label: label.options?.[value] ?? value }));
    return {
      ...field,
      type: 'choice',
      options: options.sort((a, b) => Number(b.value === field.default) - Number(a.value === field.default)),
    };
  }
  return { ...field, type: kind instanceof z.ZodBoolean ? 'switch' : 'text' };
}
