/**
 * What Arrow's type says of a column beyond the type that the engine computes with. It is true of stored values
 * only, so it stands beside the type, and reaches the output only with a column that is passed on unchanged.
 */
export interface ArrowForm {
  /** Arrow's null type: there is no value, and the type is a stand-in. */
  readonly isNull?: boolean;
  /** The length of every list. */
  readonly listSize?: number;
  readonly extension?: { readonly name: string; readonly metadata: string };
  /** Of a list's element, a struct's fields, or a map's key and value. */
  readonly parts?: readonly (ArrowForm | undefined)[];
}

/** Nothing for a form that says nothing. */
export function arrowForm({ isNull, listSize, extension, parts }: ArrowForm): ArrowForm | undefined {
  const form = {
    ...(isNull && { isNull }),
    ...(listSize !== undefined && { listSize }),
    ...(extension && { extension }),
    ...(parts?.some(Boolean) && { parts }),
  };
  return Object.keys(form).length > 0 ? form : undefined;
}

/** What is true of the values of two columns of one type together. */
export function commonForm(a: ArrowForm | undefined, b: ArrowForm | undefined): ArrowForm | undefined {
  if (!a || !b) return undefined;
  const parts = a.parts?.map((part, i) => commonForm(part, b.parts?.[i]));
  const listSize = a.listSize === b.listSize ? a.listSize : undefined;
  // An extension type prescribes its storage.
  const isAlike = JSON.stringify(a) === JSON.stringify(b);
  return arrowForm({ isNull: a.isNull && b.isNull, listSize, extension: isAlike ? a.extension : undefined, parts });
}

/** The field with this form, and without the key if there is none. */
export function withForm<T extends object>(field: T, form: ArrowForm | undefined): T & { readonly form?: ArrowForm } {
  return form ? { ...field, form } : field;
}
