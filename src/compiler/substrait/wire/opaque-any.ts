import { create } from '@bufbuild/protobuf';
import { base64Decode } from '@bufbuild/protobuf/wire';
import { type Any, AnySchema } from '@bufbuild/protobuf/wkt';
import { invalid } from '../plan-errors.js';

type JsonObject = Readonly<Record<string, unknown>>;

const jsonFields = new WeakMap<Any, JsonObject>();

/** An Any from JSON whose message type is unknown. Without that type its fields cannot become bytes, so they are kept. */
export function opaqueAny(json: JsonObject, typeUrl: string, place: string): Any {
  try {
    if (!('@type' in json)) return create(AnySchema, { typeUrl, value: base64Decode(String(json.value ?? '')) });
    const { '@type': _, ...fields } = json;
    const any = create(AnySchema, { typeUrl });
    jsonFields.set(any, structuredClone(fields));
    return any;
  } catch {
    throw invalid('wrong JSON for an Any', place, undefined, '"@type" and plain fields, or a value in base64');
  }
}

export function jsonFieldsOf(any: Any): JsonObject | undefined {
  return jsonFields.get(any);
}
