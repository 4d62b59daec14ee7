import type { DataType } from './types.js';

const UTC_NAMES = /^(?:(?:Etc\/)?(?:UTC|GMT)|Z|[+-]00(?::?00)?)$/i;

export function zoneOf(type: DataType): string | undefined {
  return type.kind === 'timestamp_tz' ? type.zone : undefined;
}

/** The zone of a timestamp whose clock may differ from UTC's. */
export function localZoneOf(type: DataType): string | undefined {
  const zone = zoneOf(type);
  return zone === undefined || UTC_NAMES.test(zone) ? undefined : zone;
}

/** A timestamp with a zone in another, or in none. Any other type stays as it is. */
export function withZone(type: DataType, zone: string | undefined): DataType {
  if (type.kind !== 'timestamp_tz' || type.zone === zone) return type;
  const { kind, precision, nullable } = type;
  return { kind, precision, nullable, ...(zone !== undefined && { zone }) };
}

/** Gives each timestamp in `type` that names no zone the zone of its counterpart in `source`, at any depth. */
export function withZonesOf(type: DataType, source: DataType): DataType {
  if (type.kind === 'list' && source.kind === 'list') {
    return { ...type, element: withZonesOf(type.element, source.element) };
  }
  if (type.kind === 'map' && source.kind === 'map') {
    return { ...type, key: withZonesOf(type.key, source.key), value: withZonesOf(type.value, source.value) };
  }
  if (type.kind === 'struct' && source.kind === 'struct' && type.fields.length === source.fields.length) {
    const fields = type.fields.map(({ name, type }, i) => ({ name, type: withZonesOf(type, source.fields[i].type) }));
    return { ...type, fields };
  }
  return withZone(type, zoneOf(type) ?? zoneOf(source));
}
